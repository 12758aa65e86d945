//! Events as the units of cross-validation, for co-occurrence data.
//!
//! One event links all who take part, so its pairs predict each other: a guest at one party seems to have changed groups.
//! The events are given, or else are taken to be the cliques of a greedy cover of each layer's links.

use priormap_network::sort::Sort;
use priormap_network::{Link, Network, Partition};
use priormap_search::{Effort, Search};
use priormap_subsample::stream;
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::stack::Stack;
use crate::units::{Part, Unit, Units};

/// Pairs count as dependent from 1.5 times the triangles of shuffled layers, and 1.1 times those of random links within modules.
/// Planted partitions have 0.8 to 1 times the latter, and the parties of `scripts/generators/histories.py` 1.3 to 1.6.
const OVER_SHUFFLED: f64 = 1.5;
const OVER_MODULES: f64 = 1.1;

/// Triangles are counted on about 20,000 links.
const COUNTED_LINKS: usize = 20_000;

impl Units {
    /// From each layer's rows, which are on the input's nodes. Events are numbered by their links, so that
    /// names and row order do not matter.
    pub(crate) fn of_events(stack: &Stack, rows: &[Vec<(Link, u32)>]) -> Self {
        let (mut events, mut totals) = (Vec::new(), vec![0.0; stack.link_count()]);
        for ((layer, first), rows) in stack.layers_with_first_links().zip(rows) {
            let state = |node: u32| {
                stack.node_of[layer.states.clone()]
                    .binary_search(&(node as usize))
                    .ok()
            };
            let place = |link: &Link| {
                Some(first + place_of(&layer.network, state(link.source)?, state(link.target)?)?)
            };
            let mut own =
                Vec::from_iter(rows.iter().filter_map(|(link, event)| {
                    Some((*event, place(link)?, link.weight.to_bits()))
                }));
            own.sort_unstable();
            events.extend(
                own.chunk_by(|a, b| a.0 == b.0)
                    .map(|event| Vec::from_iter(event.iter().map(|row| (row.1, row.2)))),
            );
        }
        events.order();
        events
            .iter()
            .flatten()
            .for_each(|&(link, weight)| totals[link] += f64::from_bits(weight));
        let rows = (0..)
            .zip(&events)
            .flat_map(|(unit, rows)| rows.iter().map(move |row| (unit, row)));
        let part = |(unit, &(link, weight)): (u32, &(usize, u64))| Part {
            link: link as u32,
            unit,
            share: (f64::from_bits(weight) / totals[link]) as f32,
        };
        let mut parts = Vec::from_iter(rows.map(part));
        parts.order_by_key(|part| part.link);
        Self {
            kind: Unit::Events,
            count: events.len(),
            parts,
        }
    }

    /// Grows a maximal clique around each link that has none yet, in random order. A link belongs to the first that covers it.
    pub(crate) fn of_cliques(stack: &Stack, seed: u64) -> Self {
        let (mut parts, mut count, mut rng) = (Vec::new(), 0, stream(seed, &[&"cliques"]));
        for (layer, first) in stack.layers_with_first_links() {
            let links = layer.network.links();
            let neighbours = Neighbours::new(layer.states.len(), links.iter().map(Link::ends));
            let (mut units, mut order) = (vec![None; links.len()], Vec::from_iter(0..links.len()));
            order.shuffle(&mut rng);
            for link in order {
                if units[link].is_some() {
                    continue;
                }
                let (a, b) = links[link].ends();
                let (mut clique, mut candidates) =
                    (vec![a, b], Vec::from_iter(neighbours.common(a, b)));
                while !candidates.is_empty() {
                    let next = candidates.swap_remove(rng.random_range(..candidates.len()));
                    candidates.retain(|&other| neighbours.are_linked(next, other));
                    clique.push(next);
                }
                let pairs = (1..clique.len())
                    .flat_map(|second| (0..second).map(move |first| (first, second)));
                pairs
                    .filter_map(|(a, b)| place_of(&layer.network, clique[a], clique[b]))
                    .for_each(|link| _ = units[link].get_or_insert(count));
                count += 1;
            }
            parts.extend(
                (first as u32..)
                    .zip(units.into_iter().flatten())
                    .map(|(link, unit)| Part {
                        link,
                        unit,
                        share: 1.0,
                    }),
            );
        }
        Self {
            kind: Unit::Cliques,
            count: count as usize,
            parts,
        }
    }
}

fn place_of(network: &Network, a: usize, b: usize) -> Option<usize> {
    network
        .links()
        .binary_search_by_key(&(a.min(b), a.max(b)), Link::ends)
        .ok()
}

/// Whether the layers have triangles that neither lasting links nor their own modules explain. Those are found at the usual
/// resolution and coupling, as cross-validation on dependent pairs would make a module of each event.
pub(crate) fn has_dependent_pairs(stack: &Stack, seed: u64) -> bool {
    let search = Search::new(seed).with_effort(Effort::Rough).in_parallel();
    let modules = || {
        stack.by_modularity(
            &stack.sample(|_| true),
            1.0,
            &[stack.unit_coupling()],
            true,
            &search,
        )
    };
    exceeds_shuffled_layers(stack, seed) && exceeds_modules(stack, &modules()[0])
}

/// Against random links within each module. The ends of a link, with k and l others among n nodes, would share k·l / (n − 2)
/// neighbours, times ⟨k²⟩ / ⟨k⟩² for uneven degrees.
fn exceeds_modules(stack: &Stack, modules: &Partition) -> bool {
    let [mut observed, mut expected] = [0.0; 2];
    for layer in &stack.layers {
        let own = layer.part_of(modules);
        let links = layer
            .network
            .links()
            .iter()
            .map(Link::ends)
            .filter(|&(a, b)| own.module_of(a) == own.module_of(b));
        let neighbours = Neighbours::new(layer.states.len(), links.clone());
        let degree = |state: usize| neighbours.0[state].len() as f64;
        let mut moments = vec![[0.0; 3]; own.module_count()];
        for state in 0..layer.states.len() {
            let ([count, sum, squares], own) = (&mut moments[own.module_of(state)], degree(state));
            (*count, *sum, *squares) = (*count + 1.0, *sum + own, *squares + own * own);
        }
        for (a, b) in links.step_by(stack.link_count().div_ceil(COUNTED_LINKS)) {
            let [count, sum, squares] = moments[own.module_of(a)];
            observed += neighbours.common(a, b).count() as f64;
            expected += (degree(a) - 1.0) * (degree(b) - 1.0) / f64::max(count - 2.0, 1.0)
                * count
                * squares
                / (sum * sum);
        }
    }
    observed > OVER_MODULES * expected
}

/// Against layers in which each pair's links are rotated at random.
fn exceeds_shuffled_layers(stack: &Stack, seed: u64) -> bool {
    let (count, pairs, mut rng) = (
        stack.layers.len(),
        stack.pooled.links(),
        stream(seed, &[&"triangles"]),
    );
    let triangles = |shifts: &[usize]| {
        let mut layers = vec![Vec::new(); count];
        for (number, layer) in stack.layers.iter().enumerate() {
            layer.pairs.iter().for_each(|&pair| {
                layers[(number + shifts[pair as usize]) % count].push(pairs[pair as usize].ends())
            });
        }
        let of_layer = |links: &Vec<(usize, usize)>| {
            let neighbours = Neighbours::new(stack.pooled.node_count(), links.iter().copied());
            links
                .iter()
                .step_by(stack.link_count().div_ceil(COUNTED_LINKS))
                .map(|&(a, b)| neighbours.common(a, b).count())
                .sum::<usize>()
        };
        layers.iter().map(of_layer).sum::<usize>() as f64
    };
    triangles(&vec![0; pairs.len()])
        > OVER_SHUFFLED
            * triangles(&Vec::from_iter(
                pairs.iter().map(|_| rng.random_range(..count)),
            ))
}

/// Sorted adjacency lists.
struct Neighbours(Vec<Vec<u32>>);

impl Neighbours {
    fn new(nodes: usize, links: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut lists = vec![Vec::new(); nodes];
        for (a, b) in links {
            lists[a].push(b as u32);
            lists[b].push(a as u32);
        }
        lists.iter_mut().for_each(|list| list.order());
        Self(lists)
    }

    fn are_linked(&self, a: usize, b: usize) -> bool {
        self.0[a].binary_search(&(b as u32)).is_ok()
    }

    fn common(&self, a: usize, b: usize) -> impl Iterator<Item = usize> {
        let [fewer, more] = if self.0[a].len() <= self.0[b].len() {
            [a, b]
        } else {
            [b, a]
        };
        self.0[fewer]
            .iter()
            .map(|&node| node as usize)
            .filter(move |&node| self.are_linked(more, node))
    }
}
