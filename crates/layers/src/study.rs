//! The stages of a multilayer analysis.

use std::sync::atomic::{AtomicUsize, Ordering};

use priormap_mapeq::{Method, RelaxLimit, Strength};
use priormap_network::sort::Sort;
use priormap_network::{Link, Network, Partition, Types};
use priormap_search::Search;

use crate::changes::{self, Event, Move};
use crate::choose::{Test, choose};
use crate::events::has_dependent_pairs;
use crate::numbering;
use crate::stack::Stack;
use crate::support::Recurrence;
use crate::units::Units;
use crate::{Options, Order, State, Unit};

/// The choice tries about 20 points. It only paces the report of progress.
const USUAL_POINTS: usize = 20;

/// The modules of all layers, and what became of them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Study {
    /// Whether the modules changed.
    pub changed: bool,
    /// The numbers behind that.
    pub test: Test,
    /// Whether the layers were taken to follow each other.
    pub order: Order,
    /// The resolution γ.
    pub resolution: f64,
    /// The coupling ω, the relax rate under `standard`, or 1 under `uniform`. It is infinite if each node has one module in all layers.
    pub coupling: f64,
    /// The number of modules.
    pub modules: usize,
    /// The states, by layer and then by node.
    pub states: Vec<State>,
    /// The moves that recur in resamples, if the modules changed.
    pub moves: Vec<Move>,
    /// What happened to whole modules, if they changed.
    pub events: Vec<Event>,
    /// The number of resamples behind the support. It is 0 if there is one module.
    pub resamples: usize,
    /// Whether any layer has weights. Their sum has some wherever a link recurs.
    pub(crate) is_weighted: bool,
    /// The objective.
    pub method: Method,
    pub(crate) strength: Strength,
    pub(crate) relax_limit: Option<RelaxLimit>,
}

impl Study {
    /// Studies layers that are all on the same nodes, on all threads. `progress` hears the share that is done.
    ///
    /// # Panics
    /// If there are fewer than two layers, or one has no link between two nodes.
    pub fn run(
        layers: &[Network],
        types: Option<&Types>,
        order: Order,
        options: &Options,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Self {
        Self::run_on_events(layers, &[], types, order, options, progress)
    }

    /// The same, and holds out whole events if there are any: for each layer, its rows with the numbers of their events.
    ///
    /// # Panics
    /// As for [`run`](Self::run).
    pub fn run_on_events(
        layers: &[Network],
        events: &[Vec<(Link, u32)>],
        types: Option<&Types>,
        order: Order,
        options: &Options,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Self {
        let mut stack = Stack::new(layers, types, order, options);
        assert!(
            layers.len() > 1 && stack.layers.iter().all(|layer| !layer.states.is_empty()),
            "two or more layers, each with a link"
        );
        let (ticks, usual) = (
            AtomicUsize::new(0),
            USUAL_POINTS + Recurrence::resamples(&stack),
        );
        let tick =
            || progress((ticks.fetch_add(1, Ordering::Relaxed) as f64 / usual as f64).min(0.99));

        if events.iter().any(|rows| !rows.is_empty()) {
            stack.units = Units::of_events(&stack, events);
        }
        let (mut test, mut model) = choose(&stack, options, &tick);
        if test.unit == Unit::Pairs
            && test.shows_change()
            && has_dependent_pairs(&stack, options.seed)
        {
            stack.units = Units::of_cliques(&stack, options.seed);
            (test, model) = choose(&stack, options, &tick);
        }
        let is_fixed = options.fixed_coupling().is_some()
            && (options.resolution.is_some() || options.method != Method::Modularity);
        let partition = if test.beats_chance() || is_fixed {
            let search = Search::new(options.seed).in_parallel();
            numbering::relabelled(
                &stack,
                &model.search(&stack, &stack.sample(|_| true), &search),
            )
        } else {
            model.coupling = f64::INFINITY;
            Partition::one_module(stack.node_of.len())
        };
        let recurrence = (partition.module_count() > 1)
            .then(|| Recurrence::measure(&stack, &partition, model, options.seed, &tick));
        let states = states(&stack, &partition, recurrence.as_ref());
        let resamples = recurrence.as_ref().map_or(0, |own| own.resamples);
        let (moves, events) = recurrence
            .filter(|_| test.shows_change())
            .map(|recurrence| changes::of(&states, &stack.by_node, &recurrence, order))
            .unwrap_or_default();
        Self {
            changed: test.shows_change(),
            test,
            order,
            resolution: model.resolution,
            coupling: model.coupling,
            modules: partition.module_count(),
            states,
            moves,
            events,
            resamples,
            method: options.method,
            strength: options.strength,
            relax_limit: options.relax_limit,
            is_weighted: layers.iter().any(Network::is_weighted),
        }
    }
}

fn states(stack: &Stack, partition: &Partition, recurrence: Option<&Recurrence>) -> Vec<State> {
    let total = 2.0 * stack.pooled.total_weight();
    let strengths = stack
        .layers
        .iter()
        .flat_map(|layer| layer.network.strengths());
    let flows = Vec::from_iter(strengths.map(|strength| strength / total));
    let mut of_modules = Vec::from_iter((0..partition.module_count()).map(|module| (0.0, module)));
    (0..flows.len()).for_each(|state| of_modules[partition.module_of(state)].0 += flows[state]);
    of_modules.order_by(|a, b| b.0.total_cmp(&a.0));
    let mut numbers = vec![0; of_modules.len()];
    (1..)
        .zip(of_modules)
        .for_each(|(number, (_, module))| numbers[module] = number);

    let by_layer = stack.by_layer();
    let state = |state: usize| State {
        node: stack.node_of[state],
        layer: by_layer.module_of(state),
        module: numbers[partition.module_of(state)],
        flow: flows[state],
        support: recurrence.map(|recurrence| recurrence.share(recurrence.of_states[state])),
    };
    (0..flows.len()).map(state).collect()
}
