//! Memory estimates for reading a file, measured on files of a million lines.

use std::hash::BuildHasher;

use priormap_text::memory;
use rustc_hash::FxBuildHasher;

use crate::Source;
use crate::error::Result;

const BYTES_PER_NUMBERED_NODE: u64 = 130;
const BYTES_PER_NAMED_NODE: u64 = 280;
const BYTES_PER_LINE: u64 = 40;

/// Each name sets one of these bits. They are more than there may be nodes, so most have their own.
const BITS: u64 = 1 << 25;

/// Refuses a number of nodes that a file announces at the position `at`.
pub(crate) fn for_nodes(count: u64, source: &Source, at: usize) -> Result<()> {
    memory::require(count * BYTES_PER_NUMBERED_NODE)
        .map_err(|shortage| source.error_at(at, shortage.to_read()))
}

/// Refuses a text, judging by its size, its lines, and the names that they start with.
pub(crate) fn for_text(source: &Source) -> Result<()> {
    let text = source.text();
    let lines = text.bytes().filter(|&byte| byte == b'\n').count() as u64;
    let require = |nodes: u64| {
        memory::require(text.len() as u64 + lines * BYTES_PER_LINE + nodes * BYTES_PER_NAMED_NODE)
    };
    // The names need counting only if there is no room for two new ones in every line.
    require(2 * lines)
        .or_else(|_| require(count_names(text)))
        .map_err(|shortage| source.error(shortage.to_read()))
}

/// About how many different words the first two fields of the lines have.
fn count_names(text: &str) -> u64 {
    let mut seen = vec![0u64; BITS as usize / 64];
    for line in text.lines() {
        for name in line
            .split([' ', '\t', ',', ';'])
            .filter(|name| !name.is_empty())
            .take(2)
        {
            let bit = FxBuildHasher.hash_one(name) % BITS;
            seen[bit as usize / 64] |= 1 << (bit % 64);
        }
    }
    seen.iter().map(|word| u64::from(word.count_ones())).sum()
}
