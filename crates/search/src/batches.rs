//! Settling a level: whose turn it is, and how threads share the turns.
//!
//! On a small level, each node chooses its move and makes it at once. On a large one, the nodes take their turns
//! in *batches*. All the nodes of a batch choose side by side, against the modules as they were at its start. Their
//! moves are then made in order, and each is priced again first, as an earlier one may have spoilt it. Most nodes
//! stay where they are, and a second pricing is of one module only, so little of the work is serial.
//!
//! The batches depend on the level alone, so the threads cannot change the result.
//!
//! Every move shortens the codelength, and a node is visited again only after some move. So the queue runs empty,
//! and the level has then *settled*.

use multiversion::multiversion;

use priormap_network::parallel;

use crate::accumulator::Accumulator;
use crate::level::Graph;
use crate::lookahead::{prepare_move, prepare_visits};
use crate::modules::Modules;
use crate::moves::{Chooser, Move};
use crate::queue::Queue;
use crate::tuning::{BATCHES, LARGEST_BATCH, MAX_VISITS_PER_NODE, WORTH_A_THREAD};

/// What a node makes of its turn: its patience, and the module that it would move to.
type Plan = (f32, Option<u32>);

/// The buffers that moves reuse.
pub(crate) struct Mover {
    queue: Queue,
    /// One for each thread that has been needed so far.
    choosers: Vec<Chooser>,
    nodes: usize,
}

/// [`Mover::settle`], compiled once more for the vector instructions that the processor may have.
/// Neither version fuses or reorders operations, so both give the same bits.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
pub(crate) fn settle<const SIDES: usize>(
    mover: &mut Mover,
    level: &Graph<SIDES>,
    modules: &mut Modules<SIDES>,
    order: &[u32],
    least_saving: f64,
) {
    mover.settle(level, modules, order, least_saving);
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn plan<const SIDES: usize>(
    chooser: &mut Chooser,
    level: &Graph<SIDES>,
    modules: &Modules<SIDES>,
    nodes: &[u32],
    least_saving: f64,
    plans: &mut [Plan],
) {
    for (place, plan) in plans.iter_mut().enumerate() {
        prepare_visits(&nodes[place..], &chooser.sums, level, modules);
        let (patience, chosen) =
            chooser.choose(level, modules, nodes[place] as usize, least_saving);
        *plan = (patience, chosen.map(|chosen| chosen.module));
    }
}

impl Mover {
    pub(crate) fn new(nodes: usize) -> Self {
        Self {
            queue: Queue::new(nodes),
            choosers: vec![Chooser::new(nodes)],
            nodes,
        }
    }

    /// Scratch space that others may borrow between moves.
    pub(crate) fn sums(&mut self) -> &mut Accumulator {
        &mut self.choosers[0].sums
    }

    /// Moves nodes, first in the given order, until none saves `least_saving` bits for each unit of its flow.
    #[inline(always)]
    pub(crate) fn settle<const SIDES: usize>(
        &mut self,
        level: &Graph<SIDES>,
        modules: &mut Modules<SIDES>,
        order: &[u32],
        least_saving: f64,
    ) {
        self.queue.restart(level.len(), order);
        while self.queue.served() < MAX_VISITS_PER_NODE * level.len() && self.queue.waiting() > 0 {
            if level.is_large() {
                self.serve_batch(level, modules, least_saving);
            } else {
                let node = self.queue.pop() as usize;
                let (patience, chosen) =
                    self.choosers[0].choose(level, modules, node, least_saving);
                self.queue.set_patience(node, patience);
                if let Some(chosen) = chosen {
                    self.make(level, modules, node, chosen);
                }
            }
        }
    }

    #[inline(always)]
    fn serve_batch<const SIDES: usize>(
        &mut self,
        level: &Graph<SIDES>,
        modules: &mut Modules<SIDES>,
        least_saving: f64,
    ) {
        let size = level
            .len()
            .div_ceil(BATCHES)
            .min(LARGEST_BATCH)
            .min(self.queue.waiting());
        let nodes: Vec<u32> = (0..size).map(|_| self.queue.pop()).collect();
        let mut moving = Vec::new();
        for (&node, (patience, module)) in
            nodes
                .iter()
                .zip(self.plans(level, modules, &nodes, least_saving))
        {
            self.queue.set_patience(node as usize, patience);
            moving.extend(module.map(|module| (node, module)));
        }
        for (place, &(node, module)) in moving.iter().enumerate() {
            prepare_move(&moving[place..], &self.queue, level, modules);
            match modules.confirm(level, node as usize, module, least_saving) {
                Some(chosen) => self.make(level, modules, node as usize, chosen),
                None => self.queue.recall(node as usize),
            }
        }
    }

    fn plans<const SIDES: usize>(
        &mut self,
        level: &Graph<SIDES>,
        modules: &Modules<SIDES>,
        nodes: &[u32],
        least_saving: f64,
    ) -> Vec<Plan> {
        let mut plans = vec![(0.0, None); nodes.len()];
        let ties = level.ties.items.len() * nodes.len() / level.len();
        let threads = level.threads().min(ties / WORTH_A_THREAD);
        if threads < 2 {
            plan(
                &mut self.choosers[0],
                level,
                modules,
                nodes,
                least_saving,
                &mut plans,
            );
            return plans;
        }
        self.choosers
            .resize_with(threads.max(self.choosers.len()), || {
                Chooser::new(self.nodes)
            });
        let share = nodes.len().div_ceil(threads);
        let parts = self
            .choosers
            .iter_mut()
            .zip(nodes.chunks(share))
            .zip(plans.chunks_mut(share));
        parallel::map(true, parts, |((chooser, nodes), plans)| {
            plan(chooser, level, modules, nodes, least_saving, plans)
        });
        plans
    }

    #[inline(always)]
    fn make<const SIDES: usize>(
        &mut self,
        level: &Graph<SIDES>,
        modules: &mut Modules<SIDES>,
        node: usize,
        chosen: Move<SIDES>,
    ) {
        let module = modules.make(level, node, chosen);
        self.queue.disturb(level.ties.of(node), |neighbour| {
            modules.of_node[neighbour] != module
        });
    }
}
