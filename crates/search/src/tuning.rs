//! The constants that trade time for codelength. None of them touches a result's score.
//!
//! Unless it says otherwise, each was set by trial on generated networks. `scripts/compare.sh` shows
//! what a change does to both.

// Moves.

/// A move must save this many bits for each unit of the node's flow. It only has to be above the
/// rounding of single-precision ties, or two nodes could trade places for ever.
pub(crate) const ANY_SAVING: f64 = 1e-6;

/// What the first merges of a careful trial must save, in the same unit. The modules are still
/// rough then, and merging later is easier than splitting.
pub(crate) const CLEAR_SAVING: f64 = 0.05;

/// A module is not priced if the node's tie to it is below this share of its strongest tie to any.
/// Nor is a node visited again until neighbours with that much of a tie have moved.
pub(crate) const WEAK: f64 = 0.3;

/// With this few modules, a node is offered all of them, linked to it or not. That matters on
/// small networks, where a prior can outweigh the links.
pub(crate) const FEW_MODULES: usize = 12;

/// A level's nodes settle in a handful of visits each. This many ends a slow drift.
pub(crate) const MAX_VISITS_PER_NODE: usize = 40;

// Threads.

/// A level with more ties than this is large. One pass over fewer takes about a millisecond.
pub(crate) const MANY_TIES: usize = 200_000;

/// A pass over a large level has at least 64 batches, so that few choices are stale. A batch has at most 8,192 nodes.
pub(crate) const BATCHES: usize = 64;
pub(crate) const LARGEST_BATCH: usize = 8192;

/// A thread is woken only for 2,000 ties or more.
pub(crate) const WORTH_A_THREAD: usize = 2_000;

/// Each thread has scratch space for every node, so no more than this many share one level.
pub(crate) const MAX_THREADS: usize = 8;

// Cycles.

/// Cycles go on while each gains this many bits.
pub(crate) const LEAST_GAIN: f64 = 0.005;

/// A bound on the cycles, whatever they gain.
pub(crate) const MAX_CYCLES: usize = 12;

/// A partition is worked on if it is no more than this many bits behind one module, or behind the
/// best so far.
pub(crate) const WITHIN_REACH: f64 = 0.05;

/// The cycles to come are hoped to gain this many times what the last one did. A start that would
/// still be out of reach is given up.
pub(crate) const GAINS_AHEAD: f64 = 3.0;

/// A node's appeal falls by this factor whenever it joins a group or is joined, which keeps groups
/// small.
pub(crate) const FADING: f32 = 0.6;

/// Refinement has stalled unless it removes more than one node in this many.
pub(crate) const STALLED: usize = 20;

/// Modularity is multiplied by this, so that the thresholds in bits serve for it too. It runs from
/// 0 to 1 where codelengths run to about ten bits. It was not tuned.
pub(crate) const BITS_PER_MODULARITY: f64 = 10.0;

// Merges of many modules.

/// A partition that saves more than this many bits is not tried with a background module.
pub(crate) const NEAR_LIMIT: f64 = 0.2;

/// A background must hold this share of the flow to count as beyond the barrier.
pub(crate) const BACKGROUND_FLOW: f64 = 0.25;

/// A module with this share of the flow is a core.
pub(crate) const CORE_FLOW: f64 = 0.1;

/// How many times the cores get a chance to grow.
pub(crate) const CORE_ROUNDS: usize = 2;

/// A core gives up after taking in this many modules.
pub(crate) const MAX_STEPS: usize = 100;

/// It also gives up this many bits uphill.
pub(crate) const MAX_CLIMB: f64 = 0.08;

// Close calls.

/// Modules that are fewer than this many bits behind one module may yet be ahead after other starts.
/// Single starts on the authors' cit-HepTh at r = 0.05 end within about this much of each other.
pub(crate) const CLOSE_CALL: f64 = 0.025;

/// A trial then takes up to 3 further starts. It was not tuned: see `results/performance/limit.csv`.
pub(crate) const FURTHER_STARTS: usize = 3;

// More levels.

/// Fewer nodes than this cannot form two submodules of two.
pub(crate) const LEAST_TO_DIVIDE: usize = 4;

/// The trials for each level above the modules. There are far fewer modules than nodes, so these are
/// cheap. It was not tuned.
pub(crate) const RISING_TRIALS: usize = 3;

/// A network with fewer links than this gets a thorough search for its tree, which takes a second or so.
/// `scripts/multilevel.py` needs that to match Infomap. Neither this nor the next was tuned.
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

/// Each round of merging removes one in this many of the modules that are too many. One merge at a
/// time would be quadratic, and all at once would use stale prices. It was not tuned.
pub(crate) const MERGING_PACE: usize = 4;

/// If fewer than 1 in 50 merges can be made, the rounds would be quadratic. It was not tuned.
pub(crate) const CROWD: usize = 50;

// Layers.

/// A strand's path may use its own modules, and 6 more. It was not tuned.
pub(crate) const MODULES_ON_PATH: usize = 6;

// Tiny networks. A test compares the search with every partition of up to nine nodes.

/// With this few nodes, starts from every node alone all end alike.
pub(crate) const TINY: usize = 40;

/// So each trial adds this many random starts.
pub(crate) const RANDOM_STARTS: usize = 3;

// Memory.

/// A level with more nodes than this is renumbered, and shuffled in runs of consecutive nodes, so that each
/// line of the cache is used several times.
pub(crate) const FITS_CACHE: usize = 16_384;

/// With more modules than this, their sums do not fit the cache, and are fetched ahead of need. It was not tuned.
pub(crate) const MANY_MODULES: usize = 32_768;

/// The length of such a run.
pub(crate) const RUN: usize = 64;

/// This many cells of the table of modules by labels are stored in full, which is half a megabyte.
pub(crate) const CORNER: usize = 1 << 15;
