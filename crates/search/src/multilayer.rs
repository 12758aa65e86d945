//! Multilayer modularity (Mucha, Richardson, Macon, Porter and Onnela 2010).
//!
//! A *state* is a node in one layer. Each layer l has its own weights A and null model E, and two coupled states of a
//! node contribute ω if they share a module:
//!
//! ```text
//! Q = [ Σₗ Σᵢⱼ (A_ijl − γ · E_ijl)  +  2ω · (coupled pairs) ] / Σₗ Σᵢⱼ A_ijl,    both within modules
//! ```
//!
//! Ordinal coupling connects each state to the node's next one. This is equivalent to a state in every layer, because
//! an isolated state can always follow its neighbour. Categorical coupling connects all of a node's states.
//!
//! That is quadratic in the layers, so a large clique of couplings is sparsified to a circulant graph with the same
//! total weight. Its offsets are a stratified sample that differs from node to node, so errors cancel within a module.
//!
//! Local moving needs no change. A coupling is an ordinary edge, and E is a negative prior with one label per layer.
//!
//! Single-state moves break two couplings each, and so cannot move a change point; `viterbi.rs` can. The search has
//! three starts: the best constant partition, the intersection of the partitions of the first and second half of the
//! layers, which separates the parts of any split or merge, and the layers' independent partitions.

use priormap_network::csr::Csr;
use priormap_network::{Direction, Link, Network, Partition};

use crate::edge::Edge;
use crate::labels::LabelMass;
use crate::level::Graph;
use crate::objective::Objective;
use crate::totals::{Mass, Totals};
use crate::trial::Trial;
use crate::tuning::MAX_PARTNERS;
use crate::{Effort, Goal, Modularity, Search};

/// A weaker coupling is raised to this. It then only decides which modules of different layers get one number.
const LEAST_COUPLING: f64 = 1e-3;

/// Undirected layers, whose states are numbered layer after layer.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Multilayer<'a> {
    /// Each layer, on its own states.
    pub layers: Vec<Modularity<'a>>,
    /// The sum of the layers, on the nodes.
    pub pooled: Modularity<'a>,
    /// The states, grouped by their nodes.
    pub nodes: &'a Partition,
    /// Whether only successive states are coupled.
    pub is_ordered: bool,
    /// Whether group moves get the discounted coupling of `viterbi.rs`. The result then has more splits and merges than the optimum of Q.
    pub regroups: bool,
}

impl Multilayer<'_> {
    /// 1 / Σₗ Σᵢⱼ A_ijl.
    fn unit(&self) -> f64 {
        self.pooled.unit
    }

    /// The level of all states, without couplings.
    pub(crate) fn uncoupled<const SIDES: usize>(&self, parallel: bool) -> Graph<SIDES> {
        let count = self.nodes.node_count();
        let links: usize = self
            .layers
            .iter()
            .map(|layer| layer.network.links().len())
            .sum();
        let mut all = Graph {
            nodes: Vec::with_capacity(count),
            edges: Csr::with_capacity(count, 2 * links),
            label_masses: Csr::with_capacity(count, count),
            label_count: self.layers.len(),
            states: None,
            objective: Objective::Modularity,
            leaving: 0.0,
            parallel,
        };
        for (label, layer) in (0..).zip(&self.layers) {
            let own = Graph::<SIDES>::of_modularity(layer, parallel);
            let share = 2.0 * layer.network.total_weight() * self.unit();
            let first = all.len() as u32;
            for (state, totals) in own.nodes.iter().enumerate() {
                let totals = totals.scaled(share);
                all.nodes.push(Totals {
                    mass: Mass::ZERO,
                    ..totals
                });
                all.label_masses.items.push(LabelMass {
                    label,
                    mass: totals.mass,
                });
                all.label_masses.close();
                let moved =
                    |edge: &Edge| Edge::new(first + edge.neighbour, share * f64::from(edge.flow));
                all.edges
                    .items
                    .extend(own.edges.of(state).iter().map(moved));
                all.edges.close();
            }
        }
        all
    }

    /// The same level with the coupling ω.
    pub(crate) fn coupled<const SIDES: usize>(
        &self,
        uncoupled: &Graph<SIDES>,
        coupling: f64,
    ) -> Graph<SIDES> {
        let flow = coupling.max(LEAST_COUPLING) * self.unit();
        let members = self.nodes.members();
        let by_node = Vec::from_iter(members.iter());
        let count = |states: &&[u32]| states.len() * self.degree(states.len());
        let count: usize = by_node.iter().map(count).sum();
        let mut level = Graph {
            nodes: uncoupled.nodes.clone(),
            edges: Csr::with_capacity(uncoupled.len(), uncoupled.edges.items.len() + count),
            label_masses: uncoupled.label_masses.clone(),
            states: None,
            ..*uncoupled
        };
        let mut others = Vec::new();
        for (state, totals) in level.nodes.iter_mut().enumerate() {
            level.edges.items.extend(uncoupled.edges.of(state));
            let node = self.nodes.module_of(state);
            let states = by_node[node];
            let place = states.partition_point(|&other| (other as usize) < state);
            let weight = self.list_partners(node, states.len(), place, &mut others);
            totals.enter += flow * weight * others.len() as f64;
            totals.exit = totals.enter;
            let edge = |other: usize| Edge::new(states[other], 2.0 * flow * weight);
            level.edges.items.extend(others.drain(..).map(edge));
            level.edges.close();
        }
        level
    }

    /// The most couplings that one of a node's `count` states has.
    fn degree(&self, count: usize) -> usize {
        (count - 1).min(if self.is_ordered { 2 } else { MAX_PARTNERS })
    }

    /// Lists the places among a node's `count` states to which the one at `place` is coupled. Returns each one's weight, in ω.
    fn list_partners(
        &self,
        node: usize,
        count: usize,
        place: usize,
        partners: &mut Vec<usize>,
    ) -> f64 {
        if self.is_ordered || count <= MAX_PARTNERS + 1 {
            let reach = if self.is_ordered { 1 } else { count };
            partners.extend(
                (place.saturating_sub(reach)..count.min(place + reach + 1))
                    .filter(|&other| other != place),
            );
            return 1.0;
        }
        let bound = |stratum: usize| 1 + stratum * ((count - 1) / 2) / (MAX_PARTNERS / 2);
        for stratum in 0..MAX_PARTNERS / 2 {
            let offset = bound(stratum) + (node + stratum) % (bound(stratum + 1) - bound(stratum));
            partners.extend([(place + offset) % count, (place + count - offset) % count]);
        }
        (count - 1) as f64 / MAX_PARTNERS as f64
    }

    /// The states, grouped by their layers.
    fn by_layer(&self) -> Partition {
        let layers = (0..).zip(&self.layers);
        let repeated = layers.flat_map(|(label, layer)| vec![label; layer.network.node_count()]);
        Partition::new(repeated.collect())
    }

    /// The states in each layer's own modules.
    fn apart(&self, search: &Search) -> Partition {
        let mut modules = Vec::with_capacity(self.nodes.node_count());
        for layer in &self.layers {
            let first = modules.len() as u32;
            let own = search.best(Goal::Modularity(layer));
            modules.extend(own.modules().iter().map(|module| first + module));
        }
        Partition::new(modules)
    }

    /// The best partitions of the states at these couplings. ∞ gives a partition that is constant over the layers.
    pub fn maximize(&self, search: &Search, couplings: &[f64]) -> Vec<Partition> {
        match self.pooled.types {
            None => self.search::<1>(search, couplings),
            Some(_) => self.search::<2>(search, couplings),
        }
    }

    /// The nodes in the modules of the sum of the earlier half of the layers, and in those of the later half.
    fn halves(&self, search: &Search) -> [Partition; 2] {
        let (mut links, mut nodes) = ([Vec::new(), Vec::new()], self.nodes.modules());
        for (number, layer) in self.layers.iter().enumerate() {
            let between_nodes = |link: &Link| {
                Link::new(
                    nodes[link.source as usize],
                    nodes[link.target as usize],
                    link.weight,
                )
            };
            links[2 * number / self.layers.len()]
                .extend(layer.network.links().iter().map(between_nodes));
            nodes = &nodes[layer.network.node_count()..];
        }
        links.map(|links| {
            let sum = Network::new(self.nodes.module_count(), Direction::Undirected, links)
                .expect("the links join nodes");
            search.best(Goal::Modularity(&Modularity::new(
                &sum,
                self.pooled.types,
                self.pooled.resolution,
            )))
        })
    }

    fn search<const SIDES: usize>(&self, search: &Search, couplings: &[f64]) -> Vec<Partition> {
        let runs = if search.effort == Effort::Rough {
            1
        } else {
            search.trials.get()
        };
        let runs = (0..runs).map(|run| {
            Search::new(search.seed.wrapping_add(run.into())).with_effort(Effort::Rough)
        });
        let uncoupled = self.uncoupled::<SIDES>(search.parallel);
        let by_node = Trial::new(&uncoupled, 0, 0).aggregated(self.nodes);
        let mut trial = Trial::new(&by_node, search.seed, 0);
        let lasting = runs.clone().fold(None, |best, run| {
            // The sum of the layers expects links between nodes that were never there together, so its modules are only a start.
            let next = trial.start_from(&run.best(Goal::Modularity(&self.pooled)));
            Some(trial.recombine_with(best, next))
        });
        let lasting = lasting.expect("there is a run").partition;

        let by_layer = self.by_layer();
        let mut starts = vec![self.nodes.grouped(&lasting)];
        for run in runs.filter(|_| couplings.iter().any(|coupling| coupling.is_finite())) {
            let [early, late] = self.halves(&run);
            starts.extend([
                self.nodes.grouped(&early.intersection(&late)),
                self.apart(&run),
            ]);
        }
        let best = |&coupling: &f64| {
            if coupling.is_infinite() {
                return starts[0].clone();
            }
            let level = self.coupled(&uncoupled, coupling);
            let mut trial = Trial::new(&level, search.seed, 0);
            let best = starts.iter().fold(None, |best, start| {
                let next = trial.start_in_layers(start, self.nodes, &by_layer);
                Some(trial.recombine_with(best, next))
            });
            let best = best.expect("there is a start").partition;
            match self.regroups {
                true => trial.regroup(
                    &best,
                    &starts[1],
                    &by_layer,
                    2.0 * coupling.max(LEAST_COUPLING) * self.unit(),
                ),
                false => best,
            }
        };
        couplings.iter().map(best).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sparsified_couplings_are_symmetric_and_keep_their_total_weight() {
        let network = Network::new(1, Direction::Undirected, Vec::new()).unwrap();
        let layers = Multilayer {
            layers: Vec::new(),
            pooled: Modularity::new(&network, None, 1.0),
            nodes: &Partition::one_module(1),
            is_ordered: false,
            regroups: false,
        };
        let partners = |node, count, place| {
            let mut listed = Vec::new();
            let weight = layers.list_partners(node, count, place, &mut listed);
            (listed, weight)
        };
        for (node, count) in (1..120).enumerate() {
            for place in 0..count {
                let (mut others, weight) = partners(node, count, place);
                assert!(others.iter().all(
                    |&other| other != place && partners(node, count, other).0.contains(&place)
                ));
                others.sort_unstable();
                others.dedup();
                assert_eq!(others.len(), layers.degree(count));
                assert!((weight * others.len() as f64 - (count - 1) as f64).abs() < 1e-9);
            }
        }
    }
}
