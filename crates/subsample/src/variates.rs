//! Random variates that are bitwise equal on every processor.

use rand::{Rng, RngExt};

use crate::hypergeometric::hypergeometric;

/// Drawing from 2⁵³ items without replacement cannot be told from drawing with it.
const POPULATION: u64 = 1 << 53;

/// A standard normal variate, after Box and Muller.
pub(crate) fn normal(rng: &mut dyn Rng) -> f64 {
    (-2.0 * libm::log(1.0 - rng.random::<f64>())).sqrt()
        * libm::cos(std::f64::consts::TAU * rng.random::<f64>())
}

/// How many of `count` tries succeed, each with this chance.
pub(crate) fn binomial(count: u64, chance: f64, rng: &mut dyn Rng) -> u64 {
    hypergeometric(
        POPULATION,
        count,
        (chance.clamp(0.0, 1.0) * POPULATION as f64) as u64,
        rng,
    )
}
