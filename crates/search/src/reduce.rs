//! Greedy agglomeration down to a given number of modules, by rounds of matching.
//!
//! The level's nodes are the modules. Each proposes its cheapest merge, with a neighbour or with the next lighter
//! module, which is how connected components are joined. The cheapest disjoint merges are applied, because overlapping
//! ones would have stale deltas. Only where nearly all propose the same partner, as a star's leaves do, do they merge
//! at once. The caller repeats this until the target is reached.

use priormap_network::Partition;
use priormap_network::sort::Sort;

use crate::level::Graph;
use crate::modules::Modules;
use crate::tuning::{CROWD, MERGING_PACE};

/// Groups of the level's nodes: fewer than there are nodes, and no fewer than `count`.
pub(crate) fn merge_some<const SIDES: usize>(level: &Graph<SIDES>, count: usize) -> Partition {
    let modules = Modules::singletons(level);
    let mut by_flow: Vec<usize> = (0..level.len()).collect();
    by_flow.order_by(|&a, &b| level.nodes[a].visit.total_cmp(&level.nodes[b].visit));

    let mut merges = Vec::new();
    for (rank, &node) in by_flow.iter().enumerate() {
        let unlinked = by_flow[if rank == 0 { 1 } else { rank - 1 }];
        let linked = level
            .edges
            .of(node)
            .iter()
            .map(|edge| (edge.neighbour as usize, f64::from(edge.flow)));
        let priced = linked
            .chain([(unlinked, 0.0)])
            .map(|(partner, along_links)| {
                let cut = along_links + modules.prior_cut(level, node, partner as u32);
                (modules.merge_delta(node, partner, cut), node, partner)
            });
        merges.extend(priced.min_by(|a, b| a.0.total_cmp(&b.0)));
    }
    merges.order_by(|a, b| a.0.total_cmp(&b.0));

    // A blocked merge still counts towards the round's quota, or costlier merges would overtake it.
    let turns = (level.len() - count).div_ceil(MERGING_PACE);
    let mut group_of: Vec<u32> = (0..level.len() as u32).collect();
    let mut merged = vec![false; level.len()];
    for &(_, node, partner) in &merges[..turns] {
        if !merged[node] && !merged[partner] {
            group_of[node] = partner as u32;
            merged[node] = true;
            merged[partner] = true;
        }
    }
    let made = merged.iter().filter(|&&merged| merged).count() / 2;
    if turns > CROWD * made {
        for &(_, node, partner) in merges[..turns].iter().filter(|merge| !merged[merge.1]) {
            group_of[node] = group_of[partner];
        }
    }
    Partition::new(group_of)
}
