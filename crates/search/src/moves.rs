//! Moving single nodes: gather, leave, choose, join.
//!
//! Once a node has left its *home* module, the modules are entered at some rate q in all. Joining
//! module m, to which the node has the tie t, then has the *price*
//!
//! ```text
//! h(q − t) + cost(m with the node) − cost(m)
//! ```
//!
//! which is the new codelength, up to a constant. The node goes where the price is least, which may
//! be back home or to a new module.
//!
//! A price takes three logarithms, so only a *shortlist* of modules is priced: those to which the
//! node's tie is above a *floor*, set by its strongest tie, and those that the prior draws it to.
//!
//! Every move shortens the codelength, and only a moved node's neighbours are visited again. So the
//! queue runs empty, and the level has then *settled*.

use crate::accumulator::Accumulator;
use crate::level::Level;
use crate::lookahead::prepare_visits;
use crate::modules::{Module, Modules};
use crate::queue::Queue;
use crate::tuning::{FEW_MODULES, MANY_MODULES, MAX_VISITS_PER_NODE, WEAK};

/// A saving of fewer bits than this is rounding, even for a node without flow.
const ROUNDING: f64 = 1e-15;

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
}

/// [`Mover::settle`], compiled once more for the vector instructions that the processor may have.
/// Neither version fuses or reorders operations, so both give the same bits.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
pub(crate) fn settle<const SIDES: usize>(
    mover: &mut Mover,
    level: &Level<SIDES>,
    modules: &mut Modules<SIDES>,
    order: &[u32],
    least_saving: f64,
) {
    mover.settle(level, modules, order, least_saving);
}

impl Mover {
    pub(crate) fn new(nodes: usize) -> Self {
        Self {
            sums: Accumulator::new(nodes + 1),
            queue: Queue::new(nodes),
            shortlist: vec![(0, 0.0); nodes + FEW_MODULES + 4],
        }
    }

    /// Moves nodes, first in the given order, until none saves `least_saving` bits for each unit
    /// of its flow.
    #[inline(always)]
    pub(crate) fn settle<const SIDES: usize>(
        &mut self,
        level: &Level<SIDES>,
        modules: &mut Modules<SIDES>,
        order: &[u32],
        least_saving: f64,
    ) {
        self.queue.restart(level.len(), order);
        let looks_ahead = modules.slots.len() > MANY_MODULES;
        for _ in 0..MAX_VISITS_PER_NODE * level.len() {
            if looks_ahead {
                prepare_visits(&self.queue, &self.sums, level, modules);
            }
            let Some(node) = self.queue.pop() else { break };
            if let Some(module) = self.visit(level, modules, node, least_saving) {
                self.queue.disturb(level.ties.of(node), |neighbour| {
                    modules.of_node[neighbour] != module
                });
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
        least_saving: f64,
    ) -> Option<u32> {
        let home = modules.of_node[node];
        let totals = &level.nodes[node];

        // Gather.
        let floor = WEAK * self.sums.gather(level.ties.of(node), &modules.of_node);
        self.queue.set_patience(node, floor as f32);
        // Under modularity a large module repels, so the strongest tie says little about the best.
        let floor = if modules.objective.is_codelength() {
            floor
        } else {
            0.0
        };
        let along_links = self.sums.take(home);
        let offered = self.offer(level, modules, node, floor);
        let listed = offered + self.sums.drain_above(floor, &mut self.shortlist[offered..]);

        if modules.keeps_count && modules.sizes[home as usize] == 1 {
            return None;
        }

        // Price leaving.
        let (rest, tie) = modules.without(level, node, along_links);
        let index = modules.entering + tie;
        let stay = modules.objective.index(modules.entering) + modules.slots[home as usize].cost
            - rest.cost;

        // Choose.
        let mut best = modules.cheapest(level, node, index, &self.shortlist[..listed]);
        let alone = modules.objective.index(index) + modules.objective.cost(totals);
        let alone = if modules.keeps_count {
            f64::INFINITY
        } else {
            alone
        };
        if best.price.min(alone) >= stay - least_saving * totals.traffic() - ROUNDING {
            return None;
        }

        // Leave and join.
        modules.leave(level, node, rest, tie);
        if alone < best.price {
            best = Choice {
                module: modules.open(),
                tie: 0.0,
                price: alone,
            };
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
        floor: f64,
    ) -> usize {
        let mut count = 0;
        let mut list = |module: u32| {
            self.shortlist[count] = (module, self.sums.take(module));
            count += 1;
        };
        if modules.slots.len() <= FEW_MODULES {
            (0..modules.slots.len() as u32)
                .filter(|&module| modules.is_rival(node, module))
                .for_each(list);
        } else if SIDES > 0 {
            if modules.attracts(level, node, modules.largest, floor) {
                list(modules.largest);
            }
            if let Some(module) = modules.labels.stronghold(level.shares_of(node))
                && module != modules.largest
                && modules.attracts(level, node, module, floor)
            {
                list(module);
            }
        }
        count
    }
}

impl<const SIDES: usize> Modules<SIDES> {
    /// Whether a module is in use, and is not the node's own.
    #[inline(always)]
    fn is_rival(&self, node: usize, module: u32) -> bool {
        module != self.of_node[node] && self.sizes[module as usize] > 0
    }

    /// Whether the prior alone takes a node's tie to another module halfway to `floor`.
    #[inline(always)]
    fn attracts(&self, level: &Level<SIDES>, node: usize, module: u32, floor: f64) -> bool {
        self.is_rival(node, module) && 2.0 * self.prior_tie(level, node, module) > floor
    }

    /// What remains of a node's module without it, and the node's whole tie to that.
    #[inline(always)]
    fn without(&self, level: &Level<SIDES>, node: usize, along_links: f64) -> (Module<SIDES>, f64) {
        let home = self.of_node[node];
        let totals = &level.nodes[node];
        let shares = level.shares_of(node);
        if self.sizes[home as usize] == 1 {
            return (Module::EMPTY, 0.0);
        }
        let module = &self.slots[home as usize].totals;
        let with_itself: f64 = shares.iter().map(|share| share.mass.tie(&share.mass)).sum();
        let by_labels = self.labels.tie(shares, home) - with_itself;
        let tie = along_links + module.mass.minus(&totals.mass).tie(&totals.mass) + by_labels;
        let rest = module.without(totals, tie);
        (
            Module {
                totals: rest,
                cost: self.objective.cost(&rest),
            },
            tie,
        )
    }

    /// The best of the listed modules for a node that has left, with the index used at rate `index`.
    #[inline(always)]
    fn cheapest(
        &self,
        level: &Level<SIDES>,
        node: usize,
        index: f64,
        shortlist: &[(u32, f64)],
    ) -> Choice {
        let mut best = Choice {
            module: 0,
            tie: 0.0,
            price: f64::INFINITY,
        };
        for &(module, along_links) in shortlist {
            let slot = &self.slots[module as usize];
            let tie = along_links + self.prior_tie(level, node, module);
            let joined = slot.totals.with(&level.nodes[node], tie);
            let price =
                self.objective.index(index - tie) + self.objective.cost(&joined) - slot.cost;
            best = std::hint::select_unpredictable(
                price < best.price,
                Choice { module, tie, price },
                best,
            );
        }
        best
    }
}
