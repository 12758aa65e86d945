//! The *core* of a network, in a canonical node order from Weisfeiler–Leman colour refinement.
//!
//! The core omits what should not affect a result:
//!
//! - Self-links and isolated nodes.
//! - *Small* connected components, of n ≤ N^⅔ nodes where the largest has N (10 beside 34, 100 beside 1,000). A
//!   detached clique would otherwise make a random network significant. If such components hold over a third of the
//!   non-isolated nodes, they are the network's structure, and only the smallest are omitted.
//! - Node names, which would otherwise steer the random streams through the node order.
//!
//! In each round of refinement, a node's colour becomes a hash of its own and its neighbours'. When a round splits no
//! colour class, the remaining classes are nearly always orbits. One node is then individualised, and refinement
//! continues.

use std::cmp::Reverse;

use priormap_mapeq::FlowError;
use priormap_network::sort::Sort;
use priormap_network::{Direction, Hierarchy, Network, Partition};

use crate::evidence::Subgraph;
use crate::{Budget, Evidence};

/// Rounds of refinement: max(4, 2,000,000 / links). Nodes that are still alike then keep the order of their names.
const LEAST_ROUNDS: usize = 4;
const LINK_VISITS: usize = 2_000_000;

/// The core of a network, and the mapping back to the full network.
#[derive(Clone, Debug)]
pub struct Core {
    subgraph: Subgraph,
    /// Each of its nodes in the whole network.
    nodes: Vec<usize>,
    /// The components of the whole network.
    pieces: Partition,
}

impl Core {
    /// The core. A network without a link between two nodes is its own.
    ///
    /// # Errors
    /// If the labels or the types are of other nodes.
    pub fn of(evidence: Evidence) -> Result<Self, FlowError> {
        Self::new(evidence, false, false)
    }

    /// The same, but with the small components.
    ///
    /// # Errors
    /// As for [`of`](Self::of).
    pub fn with_small_pieces(evidence: Evidence) -> Result<Self, FlowError> {
        Self::new(evidence, true, false)
    }

    /// Nodes that `are_in_order` keep that order.
    pub(crate) fn new(
        evidence: Evidence,
        keeps_small_pieces: bool,
        are_in_order: bool,
    ) -> Result<Self, FlowError> {
        let count = evidence.network.node_count();
        evidence.checked_types()?;
        let network = evidence
            .network
            .reweighted(|link| link.weight * f64::from(link.source != link.target));
        let pieces = network.pieces();
        let sizes = pieces.sizes();
        let cut_off = if network.links().is_empty() {
            0
        } else if keeps_small_pieces {
            1
        } else {
            small_component_limit(&sizes)
        };
        let is_kept = |&node: &usize| sizes[pieces.module_of(node)] > cut_off;
        let mut nodes = Vec::from_iter((0..count).filter(is_kept));
        if !are_in_order {
            let order = structural_order(&network.among(&nodes));
            nodes = order.into_iter().map(|place| nodes[place]).collect();
        }
        Ok(Self {
            subgraph: evidence.with_links(&network).among(&nodes)?,
            nodes,
            pieces,
        })
    }

    /// Its links, labels and types.
    pub fn evidence(&self) -> Evidence<'_> {
        self.subgraph.evidence()
    }

    /// Each of its nodes in the whole network.
    pub fn nodes(&self) -> &[usize] {
        &self.nodes
    }

    /// A partition of the whole network, on the core's nodes.
    pub fn restrict(&self, whole: &Partition) -> Partition {
        Partition::new(
            self.nodes
                .iter()
                .map(|&node| whole.modules()[node])
                .collect(),
        )
    }

    /// For each module of [`restrict`](Self::restrict)'s result, its number in `whole`.
    pub fn module_numbers(&self, whole: &Partition) -> Vec<usize> {
        let members = self.restrict(whole).members();
        let number = |nodes: &[u32]| whole.module_of(self.nodes[nodes[0] as usize]);
        members.iter().map(number).collect()
    }

    /// A partition of the core, on the whole network. Each component that is not in the core is a module.
    pub(crate) fn extend(&self, partition: &Partition) -> Partition {
        let first = partition.module_count() as u32;
        let mut modules = Vec::from_iter(self.pieces.modules().iter().map(|piece| first + piece));
        for (&node, &module) in self.nodes.iter().zip(partition.modules()) {
            modules[node] = module;
        }
        Partition::new(modules)
    }

    /// The same for a tree.
    pub(crate) fn extend_tree(&self, tree: &Hierarchy) -> Hierarchy {
        let top = self.extend(tree.level(0));
        let mut paths = Vec::from_iter(top.modules().iter().map(|&module| vec![module]));
        for (place, &node) in self.nodes.iter().enumerate() {
            paths[node]
                .extend((1..tree.depth_of(place)).map(|level| tree.level(level).modules()[place]));
        }
        Hierarchy::from_paths(&paths)
    }
}

/// The largest size of a small component. Components of equal size are treated alike.
fn small_component_limit(sizes: &[usize]) -> usize {
    let mut sizes = Vec::from_iter(sizes.iter().copied().filter(|&size| size > 1));
    sizes.order();
    let (linked, largest) = (
        sizes.iter().sum::<usize>(),
        sizes.last().map_or(0, |&size| size as u128),
    );
    let mut gone = 0;
    let can_go = |same: &&[usize]| {
        gone += same.iter().sum::<usize>();
        (same[0] as u128).pow(3) <= largest.pow(2) && 3 * gone <= linked
    };
    let small = sizes.chunk_by(|a, b| a == b).take_while(can_go);
    small.last().map_or(1, |same| same[0])
}

/// The nodes, by their colours. On a large network, their degrees come first, or out-degrees if it is directed.
fn structural_order(network: &Network) -> Vec<usize> {
    let heaviest = network
        .links()
        .iter()
        .map(|link| link.weight)
        .fold(0.0, f64::max);
    let is_directed = network.direction() == Direction::Directed;
    let mut colours = vec![0u64; network.node_count()];
    let mut order = Vec::from_iter(0..colours.len());
    let mut last_ties = usize::MAX;
    for _ in 0..LEAST_ROUNDS.max(LINK_VISITS / network.links().len().max(1)) {
        let mut next = Vec::from_iter(colours.iter().map(|&colour| mix(colour)));
        for link in network.links() {
            // As in a view, rounding makes the unit of weight irrelevant.
            let weight = f64::from((link.weight / heaviest) as f32).to_bits();
            let (source, target) = link.ends();
            next[source] = next[source].wrapping_add(mix(colours[target] ^ weight));
            next[target] =
                next[target].wrapping_add(mix(colours[source] ^ weight ^ u64::from(is_directed)));
        }
        colours = next;
        order.sort_unstable_by_key(|&node| (colours[node], node));
        let mut tied = order
            .windows(2)
            .filter(|pair| colours[pair[0]] == colours[pair[1]]);
        let Some(first) = tied.next() else { break };
        let ties = tied.count();
        if ties == last_ties {
            colours[first[0]] = mix(colours[first[0]]);
        }
        last_ties = ties;
    }
    if Budget::for_links(network.links().len()).hubs_first {
        let mut degrees = vec![0_u32; order.len()];
        network.for_each_entry(|node, _, _| degrees[node] += 1);
        order.order_by_key(|&node| Reverse(degrees[node]));
    }
    order
}

/// The finaliser of SplitMix64, which is a bijection that spreads every bit.
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}
