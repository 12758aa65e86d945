//! A degree-corrected block model, for groups whose members need not link to each other.
//!
//! Nodes are in one *block* if they link to the same blocks in the same way, as the species of one trophic level do. The
//! weight from i to j is taken to be Poisson, with the mean
//!
//! ```text
//! sᵢ · sⱼ · ω(block of i, block of j) / Z
//! ```
//!
//! where s is a node's strength, ω the *affinity* of two blocks, and Z such that ω = 1 is chance (Karrer and Newman, Phys. Rev.
//! E 83: 016107, 2011). The weights are the square roots of those that were given, as in `auto`.
//!
//! In a directed network, s counts the links both in and out, and ω is not symmetric (Zhu, Yan and Moore, J. Complex Netw. 2: 1,
//! 2014). With a strength for each way, the top and the bottom of a food chain could share a block at no loss.
//!
//! - `table.rs` has the affinities, the likelihood, and the cost of a merge.
//! - `fit.rs` moves nodes and merges blocks, from the starts of `spectral.rs`.
//! - `choose.rs` tests the network against chance and chooses the number of blocks, by the scores of `held_out.rs`.
//!
//! ```
//! use priormap_blocks::Search;
//! use priormap_network::{Direction, Link, Network};
//!
//! // Three levels of ten, each of which feeds on all of the next.
//! let pairs = (0..20).flat_map(|i| (0..10).map(move |j| Link::new(i, 10 * (i / 10 + 1) + j, 1.0)));
//! let web = Network::new(30, Direction::Directed, pairs.collect())?;
//! let search = Search::new(&web, None, 1);
//! let test = search.choose(&|_| {});
//! assert!(test.is_significant() && test.blocks == 3);
//! assert_eq!(search.fit(3, 1).sizes(), [10, 10, 10]);
//! # Ok::<(), priormap_network::NetworkError>(())
//! ```

mod choose;
mod fit;
mod graph;
mod held_out;
mod lanes;
mod search;
mod spectral;
mod table;
#[cfg(test)]
mod tests;

pub use choose::BlockTest;
pub use search::Search;
pub use table::Affinities;
