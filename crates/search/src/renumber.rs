//! Community-based node reordering, for cache locality on large networks.
//!
//! Most neighbours share a module, so numbering the nodes by module makes most accesses local. A rough partition
//! suffices, and the first trial continues from it.

use priormap_network::csr::Csr;
use priormap_network::{Partition, parallel};

use crate::edge::Edge;
use crate::level::Graph;
use crate::prefetch::prefetch_sums;
use crate::trial::Trial;
use crate::tuning::FITS_CACHE;

/// A network's lowest level, in the order in which it is searched.
pub(crate) struct Reordered<const SIDES: usize> {
    pub(crate) nodes: Graph<SIDES>,
    /// The new number of each of the network's nodes.
    pub(crate) places: Vec<u32>,
    /// The modules by which the nodes were numbered, if they were. The first trial goes on from them.
    pub(crate) rough: Option<Partition>,
}

impl<const SIDES: usize> Reordered<SIDES> {
    /// Renumbers a large level, and leaves a small one as it is.
    pub(crate) fn new(nodes: Graph<SIDES>, seed: u64) -> Self {
        let mut places: Vec<u32> = (0..nodes.len() as u32).collect();
        if nodes.len() <= FITS_CACHE {
            return Self {
                nodes,
                places,
                rough: None,
            };
        }
        let rough = Trial::new(&nodes, seed, 1).rough_modules().partition();
        let members = rough.members();
        for (place, &node) in (0..).zip(members.nodes()) {
            places[node as usize] = place;
        }
        Self {
            nodes: nodes.renumbered(members.nodes(), &places),
            rough: Some(picked(&rough, members.nodes())),
            places,
        }
    }

    /// A partition of the network's nodes, as one of the level's.
    pub(crate) fn reorder(&self, partition: &Partition) -> Partition {
        let mut modules = vec![0; self.places.len()];
        for (&place, &module) in self.places.iter().zip(partition.modules()) {
            modules[place as usize] = module;
        }
        Partition::new(modules)
    }

    /// A partition of the level's nodes, as one of the network's.
    pub(crate) fn restore(&self, partition: &Partition) -> Partition {
        picked(partition, &self.places)
    }
}

/// The partition of these nodes, in this order.
pub(crate) fn picked(partition: &Partition, nodes: &[u32]) -> Partition {
    Partition::new(
        nodes
            .iter()
            .map(|&node| partition.modules()[node as usize])
            .collect(),
    )
}

impl<const SIDES: usize> Graph<SIDES> {
    /// The same level with its nodes in this order. `places` is the inverse of `order`.
    fn renumbered(&self, order: &[u32], places: &[u32]) -> Self {
        let mut starts = vec![0];
        for &node in order {
            starts.push(starts[starts.len() - 1] + self.edges.of(node as usize).len() as u32);
        }
        let edges = || {
            Csr::filled(starts, self.threads(), |nodes, _, items| {
                let mut items = items.iter_mut();
                for place in nodes {
                    prefetch_sums(self, &order[place..], places);
                    for (edge, item) in self.edges.of(order[place] as usize).iter().zip(&mut items)
                    {
                        *item = Edge::new(places[edge.neighbour as usize], edge.flow.into());
                    }
                }
            })
        };
        let nodes = || {
            order
                .iter()
                .map(|&node| self.nodes[node as usize])
                .collect()
        };
        let (nodes, edges) = parallel::join(self.threads() > 1, nodes, edges);
        let mut label_masses = Csr::with_capacity(self.len(), self.label_masses.items.len());
        for &node in order {
            label_masses
                .items
                .extend(self.label_masses_of(node as usize));
            label_masses.close();
        }
        Self {
            nodes,
            edges,
            label_masses,
            states: self.states.as_ref().map(|states| {
                Box::new(states.picked(order.iter().map(|&node| node as usize), [1.0; 2]))
            }),
            ..*self
        }
    }
}
