//! Moving single nodes: gather, leave, choose, join.
//!
//! Once a node has left its module, the index codebook is used at some rate q. Joining module m,
//! to which the node has the tie t, then costs
//!
//! ```text
//! h(q − t) + cost(m with the node) − cost(m)
//! ```
//!
//! up to a constant. The node goes where that is least, which may be back home or to a new module.
//! Every move shortens the codelength, and only a moved node's neighbours are visited again.

use crate::accumulator::Accumulator;
use crate::level::Level;
use crate::modules::{Module, Modules};
use crate::queue::Queue;
use crate::totals::Totals;
use crate::trial::knob;

/// A move must save this many bits per unit of the node's flow, which is more than rounding can.
const MIN_SAVING: f64 = 1e-6;

/// A level's nodes settle in a handful of visits each. This many ends a slow drift.
const MAX_VISITS_PER_NODE: usize = 40;

/// With this few slots, a node is offered every module, linked to it or not.
const FEW_MODULES: usize = 12;

/// A module that a node could join.
#[derive(Clone, Copy)]
struct Choice {
    module: u32,
    tie: f64,
    price: f64,
}

/// The buffers that moves reuse.
pub(crate) struct Mover {
    pub(crate) sums: Accumulator,
    queue: Queue,
    /// Modules worth pricing, each with the node's tie to it along links.
    shortlist: Vec<(u32, f64)>,
    weak: f64,
    weak_refine: f64,
}

impl Mover {
    pub(crate) fn new(nodes: usize) -> Self {
        Self {
            sums: Accumulator::new(nodes + 1),
            queue: Queue::new(nodes),
            shortlist: vec![(0, 0.0); 2 * nodes + FEW_MODULES + 4],
            weak: knob("WEAK", 0.3),
            weak_refine: knob("WEAKR", 0.5),
        }
    }

    /// Moves nodes, first in the given order, until none gains by it.
    pub(crate) fn settle<const SIDES: usize>(
        &mut self,
        level: &Level<SIDES>,
        modules: &mut Modules<SIDES>,
        order: &[u32],
    ) {
        self.queue.restart(order);
        for visit in 0..MAX_VISITS_PER_NODE * level.len() {
            let Some(node) = self.queue.pop() else { break };
            if let Some(module) = self.visit(level, modules, node) {
                let _ = visit;
                let neighbours = level.ties.of(node).iter().map(|tie| tie.neighbour);
                self.queue
                    .push_where(neighbours.map(|other| (other, modules.of_node[other as usize] != module)));
            }
        }
    }

    /// Gives one node its best module, and returns that if it is a new one.
    #[inline(always)]
    fn visit<const SIDES: usize>(
        &mut self,
        level: &Level<SIDES>,
        modules: &mut Modules<SIDES>,
        node: usize,
    ) -> Option<u32> {
        let (home, totals) = (modules.of_node[node], &level.nodes[node]);

        let of_node = &modules.of_node[..];
        self.sums.gather(level.ties.of(node), |neighbour| of_node[neighbour]);
        let floor = self.weak * self.sums.largest();
        let along_links = self.sums.take(home);
        let offered = self.offer(level, modules, node);
        let listed = offered + self.sums.drain_above(floor, &mut self.shortlist[offered..]);

        let (rest, tie) = modules.without(level, node, along_links);
        let index = modules.entering + tie;
        let stay = modules.h.of(modules.entering) + modules.slots[home as usize].cost - rest.cost;

        let mut best = modules.cheapest(level, node, index, &self.shortlist[..listed]);
        let alone = modules.h.of(index) + totals.cost(modules.h);
        if best.price.min(alone) >= stay - MIN_SAVING * (totals.visit + totals.exit) - 1e-15 {
            return None;
        }

        modules.leave(level, node, rest, tie);
        if alone < best.price {
            best = Choice { module: modules.open(), tie: 0.0, price: alone };
        }
        modules.join(level, node, best.module, best.tie);
        Some(best.module)
    }

    /// Shortlists modules that may attract the node without a strong link, and returns how many.
    #[inline(always)]
    fn offer<const SIDES: usize>(
        &mut self,
        level: &Level<SIDES>,
        modules: &Modules<SIDES>,
        node: usize,
    ) -> usize {
        let mut count = 0;
        let mut offer = |module: u32| {
            let repeated = self.shortlist[..count].iter().any(|&(listed, _)| listed == module);
            if module != modules.of_node[node] && modules.sizes[module as usize] > 0 && !repeated {
                self.shortlist[count] = (module, self.sums.take(module));
                count += 1;
            }
        };
        if modules.slots.len() <= FEW_MODULES {
            (0..modules.slots.len() as u32).for_each(offer);
        } else if SIDES > 0 {
            offer(modules.largest);
            let shares = level.shares_of(node).iter();
            if let Some(main) = shares.max_by(|a, b| a.mass.size().total_cmp(&b.mass.size())) {
                offer(modules.labels.stronghold(main.label));
            }
        }
        count
    }

    /// Splits each module into groups: every node that is still alone at its turn joins the best
    /// group in its own module.
    pub(crate) fn refine<const SIDES: usize>(
        &mut self,
        level: &Level<SIDES>,
        module_of: &[u32],
        order: &[u32],
    ) -> Modules<SIDES> {
        let mut groups = Modules::singletons(level);
        let elsewhere = level.len() as u32;
        for &node in order {
            let node = node as usize;
            if groups.sizes[node] != 1 {
                continue;
            }
            let (home, group_of) = (module_of[node], &groups.of_node[..module_of.len()]);
            self.sums.gather(level.ties.of(node), |other| {
                std::hint::select_unpredictable(module_of[other] == home, group_of[other], elsewhere)
            });
            self.sums.take(elsewhere);
            let listed = self.sums.drain_above(self.weak_refine * self.sums.largest(), &mut self.shortlist);

            let best = groups.cheapest(level, node, groups.entering, &self.shortlist[..listed]);
            if best.price < groups.h.of(groups.entering) + groups.slots[node].cost {
                groups.leave(level, node, Module { totals: Totals::EMPTY, cost: 0.0 }, 0.0);
                groups.join(level, node, best.module, best.tie);
            }
        }
        groups
    }
}

impl<const SIDES: usize> Modules<SIDES> {
    /// What remains of a node's module without it, and the node's whole tie to that.
    #[inline(always)]
    fn without(&self, level: &Level<SIDES>, node: usize, along_links: f64) -> (Module<SIDES>, f64) {
        let (home, totals, shares) = (self.of_node[node], &level.nodes[node], level.shares_of(node));
        if self.sizes[home as usize] == 1 {
            return (Module { totals: Totals::EMPTY, cost: 0.0 }, 0.0);
        }
        let module = &self.slots[home as usize].totals;
        let with_itself: f64 = shares.iter().map(|share| share.mass.tie(&share.mass)).sum();
        let by_labels = self.labels.tie(shares, home) - with_itself;
        let tie = along_links + module.mass.minus(&totals.mass).tie(&totals.mass) + by_labels;
        let rest = module.without(totals, tie);
        (Module { totals: rest, cost: rest.cost(self.h) }, tie)
    }

    /// The best of the listed modules for a node that has left, with the index used at rate `index`.
    #[inline(always)]
    fn cheapest(&self, level: &Level<SIDES>, node: usize, index: f64, shortlist: &[(u32, f64)]) -> Choice {
        let (totals, shares) = (&level.nodes[node], level.shares_of(node));
        let mut best = Choice { module: 0, tie: 0.0, price: f64::INFINITY };
        for &(module, along_links) in shortlist {
            let slot = &self.slots[module as usize];
            let tie = along_links + slot.totals.mass.tie(&totals.mass) + self.labels.tie(shares, module);
            let price = self.h.of(index - tie) + slot.totals.with(totals, tie).cost(self.h) - slot.cost;
            best = std::hint::select_unpredictable(price < best.price, Choice { module, tie, price }, best);
        }
        best
    }
}
