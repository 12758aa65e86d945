//! Pooling the weakest modules into one.
//!
//! Near the limit of detection, the shortest code often has a few strong modules beside one large
//! module of all the rest. No sequence of single moves or merges leads there, as the first steps
//! make the code longer. So this walks the whole way, from all modules apart to all together, and
//! returns the best point past the barrier.

use priormap_network::Partition;

use crate::level::Level;
use crate::modules::{Module, Modules};
use crate::totals::Totals;

/// The pool must hold this much of the flow to count as past the barrier.
const LEAST_FLOW: f64 = 0.25;

/// The best partition of a level's nodes in which the weakest are together and the others alone.
pub(crate) fn pool_weakest<const SIDES: usize>(level: &Level<SIDES>) -> Option<Partition> {
    let mut modules = Modules::singletons(level);
    let leakiness = |node: &Totals<SIDES>| node.exit / node.visit.max(f64::MIN_POSITIVE);
    let mut order: Vec<(f64, usize)> = level.nodes.iter().map(leakiness).zip(0..).collect();
    order.sort_by(|a, b| b.0.total_cmp(&a.0));

    let pool = order.first()?.1;
    let (mut apart, mut best) = (0.0, None);
    for (rank, &(_, node)) in order.iter().enumerate().take(level.len() - 1).skip(1) {
        let in_pool = |neighbour: u32| modules.of_node[neighbour as usize] as usize == pool;
        let along_links: f64 =
            level.ties.of(node).iter().map(|tie| f64::from(tie.flow_if(in_pool(tie.neighbour)))).sum();
        let tie = along_links + modules.prior_tie(level, node, pool as u32);
        apart -= modules.slots[node].cost;
        modules.leave(level, node, Module::EMPTY, 0.0);
        modules.join(level, node, pool as u32, tie);
        // Up to a constant: the costs of all modules at the start.
        let excess = modules.h.of(modules.entering) + modules.slots[pool].cost + apart;
        if modules.slots[pool].totals.visit > LEAST_FLOW && best.is_none_or(|(least, _)| excess < least) {
            best = Some((excess, rank));
        }
    }
    let mut of_node: Vec<u32> = (0..level.len() as u32).collect();
    order[..=best?.1].iter().for_each(|&(_, node)| of_node[node] = pool as u32);
    Some(Partition::new(of_node))
}
