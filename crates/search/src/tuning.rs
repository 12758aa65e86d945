//! Tuning constants that trade time for codelength. None affects how a partition is scored.
//!
//! Unless stated otherwise, each was set empirically on generated networks. `scripts/compare.sh` measures the effect of
//! a change.

// Moves.

/// The least gain of a move, in bits per unit of the node's flow. It must exceed the rounding error of single-precision
/// edges, or two nodes could swap forever.
pub(crate) const ANY_SAVING: f64 = 1e-6;

/// The least gain of the first merges in a conservative trial, in the same unit. Merging later is easier than splitting.
pub(crate) const CLEAR_SAVING: f64 = 0.05;

/// A module is no candidate if the node's cut to it is below this fraction of its largest cut. A node is requeued only
/// once neighbours with that much edge flow have moved.
pub(crate) const WEAK: f64 = 0.3;

/// With this few modules, all are candidates, adjacent or not. On small networks the prior can outweigh the links.
pub(crate) const FEW_MODULES: usize = 12;

/// Local moving converges in a few visits per node. This bound ends a slow drift.
pub(crate) const MAX_VISITS_PER_NODE: usize = 40;

// Threads.

/// A level with more edges is large. One pass over fewer takes about a millisecond.
pub(crate) const MANY_EDGES: usize = 200_000;

/// A pass over a large level has at least 64 batches, so that few proposals are stale. A batch has at most 8,192 nodes.
pub(crate) const BATCHES: usize = 64;
pub(crate) const LARGEST_BATCH: usize = 8192;

/// A thread is woken only for 2,000 edges or more.
pub(crate) const WORTH_A_THREAD: usize = 2_000;

/// A batch is handed out in this many parts for each thread, which bounds the wait for the last. It was not tuned.
pub(crate) const PARTS_PER_THREAD: usize = 16;

/// Each thread has scratch space for every node, so no more than this many share one level.
pub(crate) const MAX_THREADS: usize = 8;

// Leiden iterations.

/// Iteration continues while each gains this many bits.
pub(crate) const LEAST_GAIN: f64 = 0.005;

/// The largest number of iterations.
pub(crate) const MAX_CYCLES: usize = 12;

/// A partition is improved further if it is within this many bits of the one-module solution, or of the best so far.
pub(crate) const WITHIN_REACH: f64 = 0.05;

/// An optimistic estimate of the remaining gain, as a multiple of the last iteration's. A start that would still be out
/// of reach is abandoned.
pub(crate) const GAINS_AHEAD: f64 = 3.0;

/// In refinement, a node's weight decays by this factor whenever it joins or is joined, which keeps clusters small.
pub(crate) const DECAY: f32 = 0.6;

/// Refinement has stalled unless it removes more than one node in this many.
pub(crate) const STALLED: usize = 20;

/// Modularity is multiplied by this, so that the thresholds in bits serve for it too. It runs from
/// 0 to 1 where codelengths run to about ten bits. It was not tuned.
pub(crate) const BITS_PER_MODULARITY: f64 = 10.0;

// Merges of many modules.

/// A partition that saves more than this many bits is not tried with a background module.
pub(crate) const NEAR_LIMIT: f64 = 0.2;

/// The least flow of a background module, below which it has not crossed the codelength barrier.
pub(crate) const BACKGROUND_FLOW: f64 = 0.25;

/// A module with this fraction of the flow may absorb its neighbours.
pub(crate) const CORE_FLOW: f64 = 0.1;

/// The number of such rounds.
pub(crate) const CORE_ROUNDS: usize = 2;

/// Absorption stops after this many modules.
pub(crate) const MAX_STEPS: usize = 100;

/// It also stops once the codelength has risen by this many bits.
pub(crate) const MAX_UPHILL: f64 = 0.08;

// Restarts.

/// A partition within this many bits of the one-module solution triggers restarts. Single starts on the authors'
/// cit-HepTh at r = 0.05 differ by about this much.
pub(crate) const NEAR_TIE: f64 = 0.025;

/// A trial then takes up to 3 further starts. It was not tuned: see `results/performance/limit.csv`.
pub(crate) const MAX_RESTARTS: usize = 3;

// Multilevel search.

/// Fewer nodes than this cannot form two submodules of two.
pub(crate) const LEAST_TO_DIVIDE: usize = 4;

/// The trials for each level above the modules. There are far fewer modules than nodes, so these are
/// cheap. It was not tuned.
pub(crate) const SUPER_LEVEL_TRIALS: usize = 3;

/// A network with fewer links than this gets a thorough search for its tree, which takes a second or so.
/// `scripts/studies/multilevel.py` needs that to match Infomap. Neither this nor the next was tuned.
pub(crate) const SMALL_FOR_TREES: usize = 50_000;

/// It also gets this many trees for each trial.
pub(crate) const TREES_PER_TRIAL: u32 = 4;

/// A deep tree, as of a path, would take minutes that way. So a tree stops trying other levels once it has
/// searched about 80,000 nodes, and no trees are added after 200,000 nodes for each trial. Together
/// they hold the shapes of `scripts/shapes.py` to a second or two.
pub(crate) const WORK_PER_TREE: usize = 80_000;
pub(crate) const WORK_PER_TRIAL: usize = 200_000;

/// No tree gets more levels than this. Networks of a million links have about six.
pub(crate) const MAX_DEPTH: usize = 32;

// A given number of modules.

/// Each round merges one in this many of the surplus modules. One merge at a time would be quadratic, and all at once
/// would use stale deltas. It was not tuned.
pub(crate) const MERGING_PACE: usize = 4;

/// If fewer than 1 in 50 merges can be made, the rounds would be quadratic. It was not tuned.
pub(crate) const CROWD: usize = 50;

// Layers.

/// A chain's Viterbi path may use its own modules and 6 more. It was not tuned.
pub(crate) const MODULES_ON_PATH: usize = 6;

/// Under categorical coupling, a state has no more couplings than this even number. The sample then estimates the share
/// of its node's states in a module with a standard error of at most 0.11. It was not tuned.
pub(crate) const MAX_PARTNERS: usize = 20;

// State networks. These were set on the networks of `scripts/studies/state_networks.py`, by codelength and time.

/// A module is a candidate if the node's cut to it, or its saving there, exceeds these fractions of the largest.
pub(crate) const STATE_WEAK: [f64; 2] = [0.15, 0.6];

/// A move takes this fraction of the shared visit rate from a sibling's slack. At 1, a hub's states requeue each other,
/// and the search takes half as long again for the same codelength.
pub(crate) const SIBLING_PULL: f64 = 0.01;

/// No more than this many of the modules that hold a physical node are candidates for a move.
pub(crate) const MANY_SIBLINGS: usize = 48;

// Tiny networks. A test compares the search with every partition of up to nine nodes.

/// With this few nodes, all starts from singletons end alike.
pub(crate) const TINY: usize = 40;

/// So each trial adds this many random starts.
pub(crate) const RANDOM_STARTS: usize = 3;

// Memory.

/// A level with more nodes than this is renumbered, and shuffled in runs of consecutive nodes, so that each
/// line of the cache is used several times.
pub(crate) const FITS_CACHE: usize = 16_384;

/// With more modules, their sums do not fit the cache and are prefetched. It was not tuned.
pub(crate) const MANY_MODULES: usize = 32_768;

/// The length of such a run.
pub(crate) const RUN: usize = 64;

/// This many cells of the module-by-label table are stored densely, in half a megabyte.
pub(crate) const DENSE_CELLS: usize = 1 << 15;
