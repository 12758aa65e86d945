//! Community events: node moves, and the splits, merges, births and deaths of modules.
//!
//! A *step* leads to a state from the node's previous one. If the layers have no order, it leads from the node's first
//! state in its most usual module. A step between two modules is a *move* if it recurs: in enough resamples, the node
//! recurs in the first module and in the second, at some time during each stay.
//!
//! Among the steps into one layer, a module *splits* if two or more modules draw most of their nodes from it. Modules
//! *merge* if each sends most of its nodes to one. Each of these parts must be mostly of moves, unless it keeps its number.

use std::collections::BTreeMap;

use priormap_network::Partition;
use priormap_network::sort::Sort;

use crate::Order;
use crate::support::{ENOUGH, Recurrence};

/// Fewer than 3 nodes are told of one by one, and not as a module or a part of one.
pub(crate) const LEAST_PART: usize = 3;

/// A part draws at least a quarter of all its nodes from the whole. A module of newcomers appears, and is not split off.
const LEAST_SHARE: f64 = 0.25;

/// A node in a layer in which it has a link.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct State {
    /// The node, by its place from 0.
    pub node: usize,
    /// The layer, by its place from 0.
    pub layer: usize,
    /// Its module. Modules count from 1 by decreasing flow, and a number follows its members from layer to layer.
    pub module: usize,
    /// Its fraction of the strength of all states, in the weights that the search saw.
    pub flow: f64,
    /// The fraction of the resamples in which it recurs in its module. There is none if all states are in one module.
    pub support: Option<f64>,
}

/// A node's change of module.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Move {
    /// The node in the module that it left.
    pub from: State,
    /// The node in the module that it joined.
    pub to: State,
    /// The fraction of the resamples in which the move recurs.
    pub support: f64,
    /// The split or merge that it was part of, if any.
    pub part_of: Option<Happening>,
}

/// What can happen to modules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Happening {
    /// One becomes several.
    Split,
    /// Several become one.
    Merge,
    /// One has nodes for the first time, and not by a split.
    Appearance,
    /// One has had nodes for the last time, and did not merge.
    End,
}

impl Happening {
    /// Its name in tables and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Split => "split",
            Self::Merge => "merge",
            Self::Appearance => "appearance",
            Self::End => "end",
        }
    }
}

/// Something that happened to modules.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Event {
    /// The first layer in which it shows, from 0.
    pub layer: usize,
    /// What it was.
    pub kind: Happening,
    /// The modules before it.
    pub from: Vec<usize>,
    /// The modules after it.
    pub to: Vec<usize>,
}

/// The steps into one layer, from one module to another.
#[derive(Clone, Copy, Default)]
struct Stream {
    steps: usize,
    moves: usize,
}

/// By the layer, the module that it leaves, and the module that it reaches.
type Streams = BTreeMap<[usize; 3], Stream>;

/// The number of nodes in each module and layer, if the layers are ordered.
type Sizes = BTreeMap<[usize; 2], usize>;

/// The moves and the events, both in the order of their layers.
pub(crate) fn of(
    states: &[State],
    by_node: &Partition,
    recurrence: &Recurrence,
    order: Order,
) -> (Vec<Move>, Vec<Event>) {
    let (mut moves, mut streams) = (Vec::new(), Streams::new());
    let module = |state: &u32| states[*state as usize].module;
    let recurs = |stay: &[u32]| {
        stay.iter()
            .fold(0, |set, &state| set | recurrence.of_states[state as usize])
    };
    let mut step = |[from, to]: [u32; 2], set: u32| {
        let (from, to, support) = (
            states[from as usize],
            states[to as usize],
            recurrence.share(set),
        );
        let stream = streams
            .entry([to.layer, from.module, to.module])
            .or_default();
        stream.steps += 1;
        if from.module != to.module && support >= ENOUGH {
            stream.moves += 1;
            moves.push(Move {
                from,
                to,
                support,
                part_of: None,
            });
        }
    };
    for own in by_node.members().iter() {
        let mut own = own.to_vec();
        if order == Order::Unordered {
            own.order_by_key(module);
        }
        let stays: Vec<&[u32]> = own.chunk_by(|a, b| module(a) == module(b)).collect();
        if order == Order::Unordered {
            let usual = stays
                .iter()
                .rev()
                .max_by_key(|stay| stay.len())
                .expect("a node has a state");
            own.iter()
                .for_each(|&state| step([usual[0], state], recurs(usual) & recurs(&[state])));
            continue;
        }
        stays
            .iter()
            .flat_map(|stay| stay.windows(2))
            .for_each(|two| step([two[0], two[1]], 0));
        for two in stays.windows(2) {
            step(
                [two[0][two[0].len() - 1], two[1][0]],
                recurs(two[0]) & recurs(two[1]),
            );
        }
    }

    let mut sizes = Sizes::new();
    for state in states.iter().filter(|_| order == Order::Ordered) {
        *sizes.entry([state.module, state.layer]).or_default() += 1;
    }
    let mut events = regroupings(&streams, &sizes, Happening::Split);
    events.extend(regroupings(&streams, &sizes, Happening::Merge));
    let mut parts = BTreeMap::new();
    for event in &events {
        for &from in &event.from {
            parts.extend(
                event
                    .to
                    .iter()
                    .map(|&to| ([event.layer, from, to], event.kind)),
            );
        }
    }
    for moved in &mut moves {
        moved.part_of = parts
            .get(&[moved.to.layer, moved.from.module, moved.to.module])
            .copied();
    }
    if order == Order::Ordered {
        events.extend(births_and_deaths(states, &events));
    }
    moves.order_by_key(|moved| (moved.to.layer, moved.to.node));
    events.order();
    (moves, events)
}

/// The splits, or the merges.
fn regroupings(streams: &Streams, sizes: &Sizes, kind: Happening) -> Vec<Event> {
    // A merge is a split backwards. Each has one whole, and several parts.
    let whole_and_part = |from, to| {
        if kind == Happening::Split {
            (from, to)
        } else {
            (to, from)
        }
    };
    let mut steps = BTreeMap::new();
    for (&[layer, from, to], stream) in streams {
        *steps
            .entry((layer, whole_and_part(from, to).1))
            .or_insert(0) += stream.steps;
    }
    let mut parts: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (&[layer, from, to], stream) in streams {
        let (whole, part) = whole_and_part(from, to);
        let sure = if from == to {
            stream.steps
        } else {
            stream.moves
        };
        // A part is measured after its split, and before its merge.
        let end = layer + usize::from(kind == Happening::Split);
        let size = sizes
            .range([part, 0]..[part, end])
            .next_back()
            .map_or(0, |block| *block.1);
        let is_fraction = from != to && (stream.steps as f64) < LEAST_SHARE * size as f64;
        if sure >= LEAST_PART && 2 * sure > steps[&(layer, part)] && !is_fraction {
            parts.entry((layer, whole)).or_default().push(part);
        }
    }
    let event = |((layer, whole), parts): ((usize, usize), Vec<usize>)| {
        let [from, to] = if kind == Happening::Split {
            [vec![whole], parts]
        } else {
            [parts, vec![whole]]
        };
        Event {
            layer,
            kind,
            from,
            to,
        }
    };
    parts
        .into_iter()
        .filter(|(_, parts)| parts.len() > 1)
        .map(event)
        .collect()
}

/// The modules that start after the first layer or end before the last, unless a split or a merge accounts for it.
fn births_and_deaths(states: &[State], regroupings: &[Event]) -> Vec<Event> {
    let mut modules: BTreeMap<usize, Vec<&State>> = BTreeMap::new();
    states
        .iter()
        .for_each(|state| modules.entry(state.module).or_default().push(state));
    let last_layer = states.last().map_or(0, |state| state.layer);
    let mut events = Vec::new();
    for (module, own) in modules {
        let layers: Vec<&[&State]> = own.chunk_by(|a, b| a.layer == b.layer).collect();
        let support: f64 = own.iter().filter_map(|state| state.support).sum();
        if layers.iter().all(|layer| layer.len() < LEAST_PART)
            || support < ENOUGH * own.len() as f64
        {
            continue;
        }
        let [first, last] = [own[0].layer, own[own.len() - 1].layer];
        let is_born = |event: &Event| event.layer == first && event.to.contains(&module);
        if first > 0 && !regroupings.iter().any(is_born) {
            events.push(Event {
                layer: first,
                kind: Happening::Appearance,
                from: Vec::new(),
                to: vec![module],
            });
        }
        let is_absorbed = |event: &Event| event.layer > last && event.from.contains(&module);
        if last < last_layer && !regroupings.iter().any(is_absorbed) {
            events.push(Event {
                layer: last + 1,
                kind: Happening::End,
                from: vec![module],
                to: Vec::new(),
            });
        }
    }
    events
}
