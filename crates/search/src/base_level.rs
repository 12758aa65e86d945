//! Construction of the base level, a CSR graph of the network's own nodes, for each objective.

use prefetch_index::prefetch_index;
use priormap_mapeq::{Flows, MarkovTime, Prior};
use priormap_network::csr::Csr;
use priormap_network::{Direction, Network, Partition, parallel};

use crate::edge::Edge;
use crate::labels::LabelMass;
use crate::level::{Graph, threads_for};
use crate::modularity::Modularity;
use crate::objective::Objective;
use crate::plogp::Plogp;
use crate::states::StateLevel;
use crate::totals::{Mass, Totals};

/// The prefetch distance, in links, for the slot that an edge is written to.
const LINKS_AHEAD: usize = 32;

impl<const SIDES: usize> Graph<SIDES> {
    /// The level for the codelength of these flows.
    pub(crate) fn of_flows(flows: &Flows, parallel: bool) -> Self {
        let alone = |&visit: &f64| Totals {
            visit,
            ..Totals::EMPTY
        };
        let network = flows.links();
        let time = flows.markov_time().get();
        let along = |source, weight| time * flows.along(source, weight);
        let mut level = Self::of_nodes(
            flows.visit_rates().iter().map(alone).collect(),
            Objective::Codelength(Plogp::table()),
            parallel,
        );
        level.label_count = flows.prior().map_or(0, |prior| prior.label_rates().len());
        level.states = StateLevel::of_flows(flows).map(Box::new);
        level.with_edges(network, along, |level| match flows.prior() {
            prior if level.states.is_some() => {
                prior
                    .into_iter()
                    .for_each(|prior| level.take_borders_from_prior(flows, prior));
                let borders = flows.module_flows(&Partition::singletons(level.len()));
                level
                    .nodes
                    .iter_mut()
                    .zip(borders)
                    .for_each(|(totals, own)| (totals.enter, totals.exit) = (own.enter, own.exit));
            }
            Some(prior) => {
                level.take_borders_from_prior(flows, prior);
                if flows.markov_time() != MarkovTime::default() {
                    // The links have been counted once so far.
                    let more = |source, weight| (time - 1.0) * flows.along(source, weight);
                    level.add_link_borders(network, more);
                }
            }
            None => level.add_link_borders(network, along),
        })
    }

    /// The level for modularity, whose null model is a negative prior.
    pub(crate) fn of_modularity(modularity: &Modularity, parallel: bool) -> Self {
        let Modularity {
            network,
            resolution,
            unit,
            ..
        } = *modularity;
        let alone = |(node, (&send, &receive)): (usize, (&f64, &f64))| {
            let mass = Mass::new(modularity.side(node), -resolution * send, receive);
            // The null model's flow into the node, except from itself.
            let enter = -resolution * receive - mass.cut(&mass) / 2.0;
            Totals {
                enter,
                exit: enter,
                visit: receive,
                mass,
            }
        };
        let along = |_, weight| unit * weight;
        Self::of_nodes(Vec::new(), Objective::Modularity, parallel).with_edges(
            network,
            along,
            |level| {
                level.nodes.extend(
                    modularity
                        .sends
                        .iter()
                        .zip(&modularity.receives)
                        .enumerate()
                        .map(alone),
                );
                level.add_link_borders(network, along);
            },
        )
    }

    fn of_nodes(nodes: Vec<Totals<SIDES>>, objective: Objective, parallel: bool) -> Self {
        Self {
            nodes,
            edges: Csr::with_capacity(0, 0),
            label_masses: Csr::with_capacity(0, 0),
            label_count: 0,
            states: None,
            objective,
            leaving: 0.0,
            parallel,
        }
    }

    /// Builds the edges, while `complete` fills in the nodes.
    fn with_edges(
        mut self,
        network: &Network,
        along: impl Fn(usize, f64) -> f64 + Sync,
        complete: impl FnOnce(&mut Self) + Send,
    ) -> Self {
        let threads = threads_for(2 * network.links().len(), self.parallel);
        self.edges = parallel::join(
            threads > 1,
            || complete(&mut self),
            || edges(network, &along, threads),
        )
        .1;
        self
    }

    /// Adds the flow by which links enter and leave each node.
    fn add_link_borders(&mut self, network: &Network, along: impl Fn(usize, f64) -> f64) {
        // The targets come in random order, and these pairs take a third of the cache that the nodes do.
        let mut borders = Vec::from_iter(self.nodes.iter().map(|node| (node.exit, node.enter)));
        network.for_each_entry(|source, target, weight| {
            if source != target {
                let flow = along(source, weight);
                borders[source].0 += flow;
                borders[target].1 += flow;
            }
        });
        for (node, border) in self.nodes.iter_mut().zip(borders) {
            (node.exit, node.enter) = border;
        }
    }

    /// With a prior, every visit to a node ends in an exit, but for the steps back to itself. The
    /// walk is stationary, so as much enters as exits.
    fn take_borders_from_prior(&mut self, flows: &Flows, prior: &Prior) {
        for (index, (totals, node)) in self.nodes.iter_mut().zip(prior.nodes()).enumerate() {
            totals.mass = Mass::of_node(node, prior.base_rate());
            totals.exit = totals.visit - prior.between(index, index);
            if let Some(label) = node.label {
                let mass = Mass::of_node(node, prior.label_rates()[label as usize]);
                self.label_masses.items.push(LabelMass { label, mass });
            }
            self.label_masses.close();
        }
        for link in flows.links().links() {
            let (source, target) = link.ends();
            if source == target {
                self.nodes[source].exit -= flows.along_self_link(source, link.weight);
            }
        }
        for totals in &mut self.nodes {
            totals.enter = totals.exit;
        }
    }
}

/// The CSR adjacency, by a counting sort of the links' endpoints. `along` gives a link's flow from its source and weight.
fn edges(network: &Network, along: impl Fn(usize, f64) -> f64 + Sync, threads: usize) -> Csr<Edge> {
    let links = || {
        network
            .links()
            .iter()
            .filter(|link| link.source != link.target)
    };
    let mut starts = vec![0u32; network.node_count() + 1];
    for link in links() {
        starts[link.source as usize + 1] += 1;
        starts[link.target as usize + 1] += 1;
    }
    for node in 1..starts.len() {
        starts[node] += starts[node - 1];
    }

    let both_ways = network.direction() == Direction::Undirected;
    let mut edges = Csr::filled(starts, threads, |nodes, starts, items| {
        let mut places: Vec<u32> = starts[nodes.clone()]
            .iter()
            .map(|start| start - starts[nodes.start])
            .collect();
        let own = |node: u32| (node as usize).wrapping_sub(nodes.start);
        let mut coming = network.links().iter().skip(LINKS_AHEAD);
        for link in links() {
            if let Some(&place) = coming
                .next()
                .and_then(|later| places.get(own(later.target)))
            {
                prefetch_index(&*items, place as usize);
            }
            // Under `teleport`, even an undirected link carries more flow one way than the other.
            let back = if both_ways {
                along(link.target as usize, link.weight)
            } else {
                0.0
            };
            let flow = along(link.source as usize, link.weight) + back;
            for (node, neighbour) in [(link.source, link.target), (link.target, link.source)] {
                if let Some(place) = places.get_mut(own(node)) {
                    items[*place as usize] = Edge::new(neighbour, flow);
                    *place += 1;
                }
            }
        }
    });
    if !both_ways {
        merge_opposite_links(&mut edges);
    }
    edges
}

/// Merges reciprocal links into one edge.
fn merge_opposite_links(edges: &mut Csr<Edge>) {
    // For each neighbour, 1 + the position where it was last written.
    let mut written = vec![0u32; edges.starts.len()];
    let mut from = 0;
    let mut kept = 0u32;
    for end in &mut edges.starts[1..] {
        let first = kept;
        for position in from..*end {
            let edge = edges.items[position as usize];
            let earlier = &mut written[edge.neighbour as usize];
            if *earlier > first {
                edges.items[*earlier as usize - 1].flow += edge.flow;
            } else {
                edges.items[kept as usize] = edge;
                kept += 1;
                *earlier = kept;
            }
        }
        from = std::mem::replace(end, kept);
    }
    edges.items.truncate(kept as usize);
}
