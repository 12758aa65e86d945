//! Top-k retrieval of non-links by candidate generation, without scoring all N² pairs.
//!
//! Each node proposes *candidates* among the nodes with more neighbours than itself: those that it has the
//! most paths to, those that link to it, and the hubs. Only candidates are scored.

use priormap_network::sort::Sort;

use crate::features::Features;
use crate::graph::Pair;
use crate::logistic::Model;
use crate::paths::Sums;

/// Candidates of each kind for one node: clamp(50,000 / nodes, 2, 100).
const IN_ALL: usize = 50_000;
const FOR_EACH: [usize; 2] = [2, 100];

/// A pair with its score, and its resource allocation.
#[derive(Clone, Copy)]
pub(crate) struct Scored {
    pub(crate) pair: Pair,
    pub(crate) score: f64,
    pub(crate) index: f64,
}

/// Keeps the `count` with the highest `key`, in order.
pub(crate) fn keep_best(pairs: &mut Vec<Scored>, count: usize, key: fn(&Scored) -> f64) {
    let order = |a: &Scored, b: &Scored| key(b).total_cmp(&key(a)).then(a.pair.cmp(&b.pair));
    if count < pairs.len() {
        pairs.select_nth_unstable_by(count, order);
        pairs.truncate(count);
    }
    pairs.sort_unstable_by(order);
}

/// The candidates, which are enough to give the best `count` of those that pass `is_wanted`.
/// `tick` is called for each node.
pub(crate) fn candidates(
    features: &Features,
    model: &Model,
    count: usize,
    is_wanted: impl Fn(Pair) -> bool + Sync,
    tick: &(dyn Fn() + Sync),
) -> Vec<Scored> {
    let graph = &features.graph;
    let nodes: Vec<u32> = (0..graph.network.node_count() as u32).collect();
    let each = (IN_ALL / nodes.len())
        .clamp(FOR_EACH[0], FOR_EACH[1])
        .max(2 * count.div_ceil(nodes.len()));
    let mut hubs = nodes.clone();
    hubs.order_by_key(|&node| std::cmp::Reverse((graph.degree(node), node)));
    let hubs = [0, 1].map(|side| {
        Vec::from_iter(
            hubs.iter()
                .copied()
                .filter(|&hub| graph.types.is_none() || graph.side(hub) != side),
        )
    });

    features.for_starts(
        &nodes,
        |&node| node,
        |&node, paths| {
            tick();
            let edges = graph.edges.of(node as usize);
            let mut linked: Vec<u32> = edges.iter().map(|edge| edge.node).collect();
            linked.sort_unstable();
            let has_higher_degree = |other: u32| {
                graph.allows([node, other]) && graph.by_degree([node, other])[0] == node
            };
            let is_open =
                |other: &u32| has_higher_degree(*other) && linked.binary_search(other).is_err();

            let mut reached: Vec<&(u32, Sums)> = paths
                .reached
                .iter()
                .filter(|entry| is_open(&entry.0))
                .collect();
            let mut others = Vec::from_iter(
                hubs[graph.side(node)]
                    .iter()
                    .copied()
                    .take(each + edges.len())
                    .filter(is_open)
                    .take(each / 2),
            );
            let keys: [fn(&Sums) -> f32; 2] = [|sums| sums.two[0], |sums| sums.three[0]];
            for key in keys {
                if each < reached.len() {
                    reached.select_nth_unstable_by_key(each, |entry| {
                        (std::cmp::Reverse(key(&entry.1).to_bits()), entry.0)
                    });
                }
                others.extend(reached.iter().take(each).map(|entry| entry.0));
            }
            others.extend(
                edges
                    .iter()
                    .filter(|edge| edge.directions != [1.0; 2] && has_higher_degree(edge.node))
                    .map(|edge| edge.node),
            );
            others.sort_unstable();
            others.dedup();

            let directions = 1 + usize::from(graph.is_directed());
            let pairs = others.iter().flat_map(|&other| {
                [graph.pair(node, other), [other, node]]
                    .into_iter()
                    .take(directions)
                    .zip([other; 2])
            });
            let scored = |(pair, other): (Pair, u32)| {
                let sums = paths.to(other);
                Scored {
                    pair,
                    score: model.score(&features.of(pair, &sums)),
                    index: features.index(&sums).into(),
                }
            };
            pairs
                .filter(|&(pair, _)| is_wanted(pair) && !(graph.is_directed() && graph.has(pair)))
                .map(scored)
                .collect()
        },
    )
}
