//! Keyed random streams.
//!
//! A stream's seed is a hash of what it is for. So a result does not depend on what else is
//! computed, in what order, or on which thread.

use std::convert::Infallible;
use std::fmt::Display;

use rand::{Rng, SeedableRng, TryRng};
use rand_chacha::ChaCha8Rng;
use sha2::{Digest, Sha256};

/// The random stream for one purpose, such as `&[&"thin", &network, &r, &repetition]`.
pub fn stream(seed: u64, purpose: &[&dyn Display]) -> impl Rng + use<> {
    let mut hash = Sha256::new_with_prefix(seed.to_le_bytes());
    for part in purpose.iter().map(ToString::to_string) {
        hash.update((part.len() as u64).to_le_bytes());
        hash.update(part);
    }
    Stream(ChaCha8Rng::from_seed(hash.finalize().into()))
}

/// Keeps the cipher from being compiled in the crate that draws, which may be unoptimised.
struct Stream(ChaCha8Rng);

impl TryRng for Stream {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.0.try_next_u32()
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.try_next_u64()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0.try_fill_bytes(bytes)
    }
}
