//! Leiden's fast local moving, with deterministic parallel batches.
//!
//! On a small level, each node's best move is applied at once. On a large one, the nodes of a batch propose moves in
//! parallel against a snapshot of the modules. The moves are then revalidated and applied in order. Most nodes do not
//! move, and revalidation evaluates one module, so little work is serial. Batch boundaries depend only on the level, so
//! the result is independent of the thread count.
//!
//! Every move improves the objective, and a node is requeued only after a move, so the queue drains.

use std::sync::Mutex;

use multiversion::multiversion;

use priormap_network::parallel;

use crate::accumulator::Accumulator;
use crate::level::Graph;
use crate::modules::Modules;
use crate::moves::{Move, MoveFinder};
use crate::prefetch::{prefetch_move, prefetch_visits};
use crate::queue::Queue;
use crate::state_moves;
use crate::tuning::{
    BATCHES, LARGEST_BATCH, MAX_VISITS_PER_NODE, PARTS_PER_THREAD, WORTH_A_THREAD,
};

/// The outcome of visiting a node: its slack, and the module that it would move to.
type Proposal = (f32, Option<u32>);

/// The reusable buffers of local moving.
pub(crate) struct Mover {
    queue: Queue,
    /// One for each thread that has been needed so far.
    finders: Vec<MoveFinder>,
    nodes: usize,
}

/// [`Mover::local_moving`], compiled once more for the vector instructions that the processor may have.
/// Neither version fuses or reorders operations, so both give the same bits.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
pub(crate) fn run<const SIDES: usize>(
    mover: &mut Mover,
    level: &Graph<SIDES>,
    modules: &mut Modules<SIDES>,
    order: &[u32],
    least_saving: f64,
) {
    mover.local_moving(level, modules, order, least_saving);
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn propose<const SIDES: usize>(
    finder: &mut MoveFinder,
    level: &Graph<SIDES>,
    modules: &Modules<SIDES>,
    nodes: &[u32],
    least_saving: f64,
    proposals: &mut [Proposal],
) {
    for (place, propose) in proposals.iter_mut().enumerate() {
        prefetch_visits(&nodes[place..], &finder.sums, level, modules);
        let (slack, chosen) = finder.find_move(level, modules, nodes[place] as usize, least_saving);
        *propose = (slack, chosen.map(|chosen| chosen.module));
    }
}

impl Mover {
    pub(crate) fn new(nodes: usize) -> Self {
        Self {
            queue: Queue::new(nodes),
            finders: vec![MoveFinder::new(nodes)],
            nodes,
        }
    }

    /// Scratch space that others may borrow between moves.
    pub(crate) fn sums(&mut self) -> &mut Accumulator {
        &mut self.finders[0].sums
    }

    /// Moves nodes, starting in the given order, until no move gains `least_saving` bits per unit of the node's flow.
    #[inline(always)]
    pub(crate) fn local_moving<const SIDES: usize>(
        &mut self,
        level: &Graph<SIDES>,
        modules: &mut Modules<SIDES>,
        order: &[u32],
        least_saving: f64,
    ) {
        self.queue.restart(level.len(), order);
        // The prior on layers has one side.
        if let Some(states) = level.states.as_ref().filter(|_| SIDES < 2) {
            return state_moves::run(&mut self.queue, level, states, modules, least_saving);
        }
        while self.queue.popped() < MAX_VISITS_PER_NODE * level.len() && self.queue.pending() > 0 {
            if level.is_large() {
                self.process_batch(level, modules, least_saving);
            } else {
                let node = self.queue.pop() as usize;
                let (slack, chosen) = self.finders[0].find_move(level, modules, node, least_saving);
                self.queue.set_slack(node, slack);
                if let Some(chosen) = chosen {
                    self.apply(level, modules, node, chosen);
                }
            }
        }
    }

    #[inline(always)]
    fn process_batch<const SIDES: usize>(
        &mut self,
        level: &Graph<SIDES>,
        modules: &mut Modules<SIDES>,
        least_saving: f64,
    ) {
        let size = level
            .len()
            .div_ceil(BATCHES)
            .min(LARGEST_BATCH)
            .min(self.queue.pending());
        let nodes: Vec<u32> = (0..size).map(|_| self.queue.pop()).collect();
        let mut moving = Vec::new();
        for (&node, (slack, module)) in
            nodes
                .iter()
                .zip(self.proposals(level, modules, &nodes, least_saving))
        {
            self.queue.set_slack(node as usize, slack);
            moving.extend(module.map(|module| (node, module)));
        }
        for (place, &(node, module)) in moving.iter().enumerate() {
            prefetch_move(&moving[place..], &self.queue, level, modules);
            match modules.revalidate(level, node as usize, module, least_saving) {
                Some(chosen) => self.apply(level, modules, node as usize, chosen),
                None => self.queue.requeue(node as usize),
            }
        }
    }

    fn proposals<const SIDES: usize>(
        &mut self,
        level: &Graph<SIDES>,
        modules: &Modules<SIDES>,
        nodes: &[u32],
        least_saving: f64,
    ) -> Vec<Proposal> {
        let mut proposals = vec![(0.0, None); nodes.len()];
        let edges = level.edges.items.len() * nodes.len() / level.len();
        let threads = level.threads().min(edges / WORTH_A_THREAD);
        if threads < 2 {
            propose(
                &mut self.finders[0],
                level,
                modules,
                nodes,
                least_saving,
                &mut proposals,
            );
            return proposals;
        }
        self.finders
            .resize_with(threads.max(self.finders.len()), || {
                MoveFinder::new(self.nodes)
            });
        // Each thread takes the next part, so none waits for one that woke late or drew a hub.
        let size = nodes.len().div_ceil(PARTS_PER_THREAD * threads);
        let parts = Mutex::new((0..).step_by(size).zip(proposals.chunks_mut(size)));
        let next = || parts.lock().ok()?.next();
        parallel::map(true, &mut self.finders[..threads], |finder| {
            while let Some((first, proposals)) = next() {
                propose(
                    finder,
                    level,
                    modules,
                    &nodes[first..],
                    least_saving,
                    proposals,
                );
            }
        });
        proposals
    }

    #[inline(always)]
    fn apply<const SIDES: usize>(
        &mut self,
        level: &Graph<SIDES>,
        modules: &mut Modules<SIDES>,
        node: usize,
        chosen: Move<SIDES>,
    ) {
        let module = modules.apply(level, node, chosen);
        self.queue.notify(level.edges.of(node), |neighbour| {
            modules.of_node[neighbour] != module
        });
    }
}
