//! Fetching from memory what the next visits will need.
//!
//! On a large level a visit mostly waits for memory, four times over: for where the node's ties are,
//! for the ties, for each neighbour's module, and for that module's sums. Each address comes from the
//! load before it. But the queue tells which nodes come next, so each of the four steps can be taken
//! for another node, some visits ahead of need. These are hints to the processor, and change no result.

use prefetch_index::prefetch_index;

use crate::accumulator::Accumulator;
use crate::level::{Level, Tie};
use crate::modules::Modules;
use crate::queue::Queue;

/// How many ties share a line of the cache.
const TIES_PER_LINE: usize = 64 / size_of::<Tie>();

/// Takes one step for each of four waiting nodes.
#[inline(always)]
pub(crate) fn prepare_visits<const SIDES: usize>(
    queue: &Queue,
    sums: &Accumulator,
    level: &Level<SIDES>,
    modules: &Modules<SIDES>,
) {
    let [Some(first), Some(second), Some(third), Some(fourth)] =
        [1, 3, 6, 12].map(|ahead| queue.peek(ahead))
    else {
        return;
    };
    prefetch_index(&level.ties.starts, fourth);
    prefetch_index(&level.nodes, fourth);
    prefetch_index(&modules.of_node, fourth);

    prepare_ties(level, third);
    let home = modules.of_node[third] as usize;
    prefetch_index(&modules.slots, home);
    prefetch_index(&modules.sizes, home);

    for tie in level.ties.of(second) {
        prefetch_index(&modules.of_node, tie.neighbour as usize);
        queue.prepare(tie.neighbour as usize);
    }

    for tie in level.ties.of(first) {
        let module = modules.of_node[tie.neighbour as usize] as usize;
        sums.prepare(module);
        prefetch_index(&modules.slots, module);
    }
}

/// The first three steps, for a pass that sums the ties of the `coming` nodes by a key.
#[inline(always)]
pub(crate) fn prepare_sums<const SIDES: usize>(
    level: &Level<SIDES>,
    coming: &[u32],
    key_of: &[u32],
) {
    let Some(coming) = coming.get(..=12) else {
        return;
    };
    let [second, third, fourth] = [2, 6, 12].map(|ahead| coming[ahead] as usize);
    prefetch_index(&level.ties.starts, fourth);
    prefetch_index(&level.nodes, fourth);
    prepare_ties(level, third);
    for tie in level.ties.of(second) {
        prefetch_index(key_of, tie.neighbour as usize);
    }
}

#[inline(always)]
fn prepare_ties<const SIDES: usize>(level: &Level<SIDES>, node: usize) {
    let ties = level.ties.of(node);
    for place in [0, TIES_PER_LINE, 2 * TIES_PER_LINE] {
        prefetch_index(ties, place.min(ties.len()));
    }
}
