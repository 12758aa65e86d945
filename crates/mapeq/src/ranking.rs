//! Modules and their nodes in order of flow, as every table and file shows them.

use std::collections::BTreeMap;

use priormap_network::Partition;
use priormap_network::sort::Sort;

use crate::{Flows, ModuleFlow};

/// A partition whose modules, and the nodes within each, are ranked from 1 by decreasing flow.
#[derive(Clone, Debug)]
pub struct Ranking {
    modules: Vec<(ModuleFlow, Vec<usize>)>,
    paths: Vec<[usize; 2]>,
}

/// A physical node's part in one module.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Membership {
    /// The node.
    pub node: usize,
    /// The module's rank from 1.
    pub module: usize,
    /// The visit rate of the node's states in it.
    pub flow: f64,
    /// That as a fraction of the node's visit rate. A node that is never visited has equal shares.
    pub share: f64,
}

impl Ranking {
    /// On a state network, each module's physical nodes by decreasing flow. States that the walker never touches are left out.
    pub fn shares(&self, flows: &Flows) -> Vec<Membership> {
        let (mut all, untouched) = (Vec::new(), flows.untouched());
        let node_of = |state: usize| {
            flows
                .siblings()
                .map_or(state, |siblings| siblings.node_of()[state] as usize)
        };
        let mut totals = BTreeMap::new();
        for (module, (_, states)) in (1..).zip(&self.modules) {
            let (mut sums, first) = (BTreeMap::new(), all.len());
            for &state in states.iter().filter(|&&state| !untouched[state]) {
                *sums.entry(node_of(state)).or_insert(0.0) += flows.visit_rates()[state];
            }
            for (node, flow) in sums {
                let total = totals.entry(node).or_insert((0.0, 0.0));
                *total = (total.0 + flow, total.1 + 1.0);
                all.push(Membership {
                    node,
                    module,
                    flow,
                    share: 0.0,
                });
            }
            all[first..].order_by(|a, b| b.flow.total_cmp(&a.flow));
        }
        for own in &mut all {
            let (flow, modules) = totals[&own.node];
            own.share = if flow > 0.0 {
                own.flow / flow
            } else {
                1.0 / modules
            };
        }
        all
    }

    /// Ranks the modules, and the nodes within each. Ties stay in the order of their nodes.
    ///
    /// # Panics
    /// If the partition has another number of nodes than the network.
    pub fn new(flows: &Flows, partition: &Partition) -> Self {
        let rates = flows.visit_rates();
        let ranked = |members: &[u32]| {
            let mut nodes: Vec<usize> = members.iter().map(|&node| node as usize).collect();
            nodes.order_by(|&a, &b| rates[b].total_cmp(&rates[a]));
            nodes
        };
        let members = partition.members();
        let module_flows = flows.module_flows(partition).into_iter();
        let mut modules: Vec<_> = module_flows.zip(members.iter().map(ranked)).collect();
        modules.order_by(|a, b| b.0.visit.total_cmp(&a.0.visit));

        let mut paths = vec![[0; 2]; rates.len()];
        for (module, (_, nodes)) in (1..).zip(&modules) {
            for (rank, &node) in (1..).zip(nodes) {
                paths[node] = [module, rank];
            }
        }
        Self { modules, paths }
    }

    /// Each module's flow and nodes, the largest flow first.
    pub fn modules(&self) -> &[(ModuleFlow, Vec<usize>)] {
        &self.modules
    }

    /// The rank of a node's module, and the node's rank within it.
    pub fn path(&self, node: usize) -> [usize; 2] {
        self.paths[node]
    }

    /// The flow along links between modules at its Markov time, by their ranks. An undirected pair
    /// occurs once, with the flow both ways.
    pub fn links(&self, flows: &Flows) -> BTreeMap<[usize; 2], f64> {
        let network = flows.network();
        let time = flows.markov_time().get();
        let mut links = BTreeMap::new();
        network.for_each_entry(|source, target, weight| {
            let ends = network
                .direction()
                .canonical([source, target].map(|node| self.paths[node][0]));
            if ends[0] != ends[1] {
                *links.entry(ends).or_insert(0.0) += time * flows.along(source, weight);
            }
        });
        links
    }
}
