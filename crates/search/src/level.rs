//! One level of the aggregation hierarchy: a weighted, undirected CSR graph.
//!
//! A level stores each node's flow totals, as a singleton module, and its edges. A move needs only F_ij + F_ji, so each
//! pair of neighbours has one symmetric edge, whatever the direction of their links.

use priormap_network::csr::Csr;

use crate::edge::Edge;
use crate::labels::LabelMass;
use crate::objective::Objective;
use crate::states::StateLevel;
use crate::totals::Totals;
use crate::tuning::{MANY_EDGES, MAX_THREADS};

/// The nodes of a level and their edges.
pub(crate) struct Graph<const SIDES: usize> {
    /// Each node, seen as a module of its own.
    pub(crate) nodes: Vec<Totals<SIDES>>,
    /// The edges along links. The prior's cuts follow from the masses.
    pub(crate) edges: Csr<Edge>,
    /// Each node's prior mass under each of its labels. Empty if the prior has no labels.
    pub(crate) label_masses: Csr<LabelMass<SIDES>>,
    pub(crate) label_count: usize,
    /// On a state network, each node's part in the physical nodes.
    pub(crate) states: Option<Box<StateLevel>>,
    pub(crate) objective: Objective,
    /// The exit flow of the parent module, if this level is the subgraph of one. It has a code word in the index codebook.
    pub(crate) leaving: f64,
    /// Whether work on this level may be spread over rayon's threads.
    pub(crate) parallel: bool,
}

impl<const SIDES: usize> Graph<SIDES> {
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether it has over [`MANY_EDGES`]. Its nodes then move in batches, and threads may share its work.
    #[inline(always)]
    pub(crate) fn is_large(&self) -> bool {
        self.edges.items.len() > MANY_EDGES
    }

    /// How many threads are to share its work.
    pub(crate) fn threads(&self) -> usize {
        threads_for(self.edges.items.len(), self.parallel)
    }

    #[inline(always)]
    pub(crate) fn label_masses_of(&self, node: usize) -> &[LabelMass<SIDES>] {
        if SIDES == 0 || self.label_count == 0 {
            &[]
        } else {
            self.label_masses.of(node)
        }
    }
}

/// How many threads are to share the work on this number of edges.
pub(crate) fn threads_for(edges: usize, parallel: bool) -> usize {
    if parallel && edges > MANY_EDGES {
        rayon::current_num_threads().min(MAX_THREADS)
    } else {
        1
    }
}
