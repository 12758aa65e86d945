//! Greedy agglomeration with uphill steps, for merges that pay only when many modules join at once.
//!
//! A large module is cheap to enter, so it may gain by absorbing several neighbours although each alone loses. Near the
//! detectability limit, the optimum often has a few strong modules beside one *background* module of all the rest.
//!
//! A barrier of longer codelengths separates either solution from local moves. So one module absorbs others in turn,
//! uphill or not, and the best point beyond the barrier is returned. The level's nodes are the current modules.

use priormap_network::Partition;
use priormap_network::sort::Sort;

use crate::level::Graph;
use crate::modules::{Module, Modules};
use crate::tuning::{BACKGROUND_FLOW, MAX_STEPS, MAX_UPHILL};

/// A module that absorbs others.
struct Pool<'a, const SIDES: usize> {
    level: &'a Graph<SIDES>,
    modules: Modules<SIDES>,
    /// The nodes taken in, in order. The pool lives in the slot of the first.
    members: Vec<usize>,
    /// Each node's cut to the pool along links.
    along_links: Vec<f64>,
    /// The change in codelength so far.
    change: f64,
    /// The least change at a point that was marked, and the number of members then.
    best: Option<(f64, usize)>,
}

impl<'a, const SIDES: usize> Pool<'a, SIDES> {
    fn new(level: &'a Graph<SIDES>, first: usize) -> Self {
        let mut pool = Self {
            level,
            modules: Modules::singletons(level),
            members: Vec::new(),
            along_links: vec![0.0; level.len()],
            change: 0.0,
            best: None,
        };
        pool.enrol(first);
        pool
    }

    fn enrol(&mut self, node: usize) {
        self.members.push(node);
        for edge in self.level.edges.of(node) {
            self.along_links[edge.neighbour as usize] += f64::from(edge.flow);
        }
    }

    fn module(&self) -> &Module<SIDES> {
        &self.modules.slots[self.members[0]]
    }

    /// A node's total cut to the pool, and the codelength delta of absorbing it.
    fn delta(&self, node: usize) -> (f64, f64) {
        let pool = self.members[0];
        let cut = self.along_links[node] + self.modules.prior_cut(self.level, node, pool as u32);
        (cut, self.modules.merge_delta(pool, node, cut))
    }

    /// Takes a node in, and returns whether that step went downhill.
    fn take(&mut self, node: usize) -> bool {
        let (cut, delta) = self.delta(node);
        self.modules.leave(self.level, node, Module::EMPTY, 0.0);
        self.modules
            .join(self.level, node, self.members[0] as u32, cut);
        self.enrol(node);
        self.change += delta;
        delta < 0.0
    }

    /// Remembers the pool as it is now, if it is the best so far.
    fn mark(&mut self) {
        if self.best.is_none_or(|(change, _)| self.change < change) {
            self.best = Some((self.change, self.members.len()));
        }
    }

    /// The best marked point: its change in codelength, and its partition.
    fn best(&self) -> Option<(f64, Partition)> {
        let (change, count) = self.best?;
        let mut of_node: Vec<u32> = (0..self.level.len() as u32).collect();
        for &node in &self.members[..count] {
            of_node[node] = self.members[0] as u32;
        }
        Some((change, Partition::new(of_node)))
    }
}

/// The best partition in which the modules of highest conductance form a background.
pub(crate) fn pool_weakest<const SIDES: usize>(level: &Graph<SIDES>) -> Option<Partition> {
    let leakiness = level
        .nodes
        .iter()
        .map(|node| node.exit / node.visit.max(f64::MIN_POSITIVE));
    let mut order: Vec<(f64, usize)> = leakiness.zip(0..).collect();
    order.order_by(|a, b| b.0.total_cmp(&a.0));

    let mut pool = Pool::new(level, order.first()?.1);
    // The last module stays out, or the pool would be the whole network.
    for &(_, node) in order.iter().take(level.len() - 1).skip(1) {
        pool.take(node);
        if pool.module().totals.visit > BACKGROUND_FLOW {
            pool.mark();
        }
    }
    pool.best().map(|(_, partition)| partition)
}

/// The best partition in which `core` has absorbed its closest modules, and its codelength delta.
pub(crate) fn grow<const SIDES: usize>(
    level: &Graph<SIDES>,
    core: usize,
) -> Option<(f64, Partition)> {
    let mut pool = Pool::new(level, core);
    let mut outside: Vec<usize> = (0..level.len())
        .filter(|&node| node != core && level.nodes[node].visit > 0.0)
        .collect();
    while outside.len() > 1 && pool.members.len() < MAX_STEPS && pool.change < MAX_UPHILL {
        let prices = outside
            .iter()
            .map(|&node| pool.delta(node).1 / level.nodes[node].visit);
        let (_, closest) = prices.zip(0..).min_by(|a, b| a.0.total_cmp(&b.0))?;
        if pool.take(outside.swap_remove(closest)) {
            pool.mark();
        }
    }
    pool.best()
}
