//! Splitting modules into small, tightly knit groups, which can then move as one.
//!
//! A handful of nodes may belong in another module together, though none would go alone. To find
//! such handfuls, each node that no other has joined joins the group of its closest neighbour in its
//! own module:
//!
//! ```text
//! closeness = tie × appeal,      appeal = 1 / √(the neighbour's flow)
//! ```
//!
//! The *appeal* keeps hubs from taking everyone, and fades each time that it works. One pass is
//! enough, and no codelength is computed: a poor group costs nothing, as it can stay where it is.

use priormap_network::{Partition, parallel};

use crate::level::Graph;
use crate::tuning::FADING;

/// Groups of a level's nodes, each within one module. The nodes choose in the given order.
pub(crate) fn refine<const SIDES: usize>(
    level: &Graph<SIDES>,
    module_of: &[u32],
    order: &[u32],
) -> Partition {
    let threads = level.threads();
    if threads == 1 {
        return Partition::new(join_closest(level, module_of, order));
    }
    // What happens in one module has no effect on another, so the threads can share them out.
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
    Partition::new(level.map(|node| parts[owner(node)][node]))
}

/// Each node's group, once these nodes have chosen.
fn join_closest<const SIDES: usize>(
    level: &Graph<SIDES>,
    module_of: &[u32],
    order: &[u32],
) -> Vec<u32> {
    let mut group_of: Vec<u32> = (0..level.len() as u32).collect();
    let mut joined = vec![false; level.len()];
    let mut appeal: Vec<f32> = level
        .nodes
        .iter()
        .map(|node| 1.0 / (node.traffic() as f32).max(f32::MIN_POSITIVE).sqrt())
        .collect();
    for node in order.iter().map(|&node| node as usize) {
        if joined[node] {
            continue;
        }
        // Positive floats order as their bits do, so one maximum finds the closeness and its owner.
        let mut best = 0;
        for tie in level.ties.of(node) {
            let other = tie.neighbour as usize;
            let closeness = tie.flow_if(module_of[other] == module_of[node]) * appeal[other];
            best = best.max(u64::from(closeness.to_bits()) << 32 | u64::from(tie.neighbour));
        }
        if best >> 32 > 0 {
            let other = best as u32 as usize;
            group_of[node] = group_of[other];
            joined[other] = true;
            appeal[other] *= FADING;
            appeal[node] *= FADING;
        }
    }
    group_of
}
