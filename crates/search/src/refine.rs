//! Leiden refinement, as one greedy pass of heavy-edge clustering within each module.
//!
//! A few nodes may belong in another module together, although none would move alone. Each node that has not been
//! joined joins the cluster of the neighbour in its module with the highest rating:
//!
//! ```text
//! rating = edge flow × attraction,      attraction = 1 / √(the neighbour's flow)
//! ```
//!
//! The attraction penalises hubs, and decays with each join. No objective is evaluated, because a poor cluster can stay
//! in its module at no cost.

use priormap_network::{Partition, parallel};

use crate::level::Graph;
use crate::tuning::DECAY;

/// Clusters of a level's nodes, each within one module. Nodes are visited in the given order.
pub(crate) fn refine<const SIDES: usize>(
    level: &Graph<SIDES>,
    module_of: &[u32],
    order: &[u32],
) -> Partition {
    let threads = level.threads();
    if threads == 1 {
        return Partition::new(join_closest(level, module_of, order));
    }
    // Modules are independent, so they are distributed over the threads.
    let owner = |node: usize| module_of[node] as usize % threads;
    let part = |thread: usize| {
        let own: Vec<u32> = order
            .iter()
            .copied()
            .filter(|&node| owner(node as usize) == thread)
            .collect();
        join_closest(level, module_of, &own)
    };
    let parts = parallel::map(true, 0..threads, part);
    Partition::new(
        (0..level.len())
            .map(|node| parts[owner(node)][node])
            .collect(),
    )
}

/// Each node's cluster, after visiting these nodes.
fn join_closest<const SIDES: usize>(
    level: &Graph<SIDES>,
    module_of: &[u32],
    order: &[u32],
) -> Vec<u32> {
    let mut group_of: Vec<u32> = (0..level.len() as u32).collect();
    let mut joined = vec![false; level.len()];
    let mut attraction: Vec<f32> = level
        .nodes
        .iter()
        .map(|node| 1.0 / (node.total_flow() as f32).max(f32::MIN_POSITIVE).sqrt())
        .collect();
    for node in order.iter().map(|&node| node as usize) {
        if joined[node] {
            continue;
        }
        // Positive floats order as their bits do, so one maximum finds both the rating and the neighbour.
        let mut best = 0;
        for edge in level.edges.of(node) {
            let other = edge.neighbour as usize;
            let rating = edge.flow_if(module_of[other] == module_of[node]) * attraction[other];
            best = best.max(u64::from(rating.to_bits()) << 32 | u64::from(edge.neighbour));
        }
        if best >> 32 > 0 {
            let other = best as u32 as usize;
            group_of[node] = group_of[other];
            joined[other] = true;
            attraction[other] *= DECAY;
            attraction[node] *= DECAY;
        }
    }
    group_of
}
