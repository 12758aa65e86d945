//! Hypergeometric variates: the marked items in a draw of n from M, of which K are marked.
//!
//! ```text
//! P(x) ∝ 1 / (x! · (K − x)! · (n − x)! · (M − K − n + x)!)
//! ```
//!
//! A few marked items are decided one by one. Otherwise the ratio-of-uniforms method, with
//! Stadlober's bounds for this distribution, takes a constant expected time. It needs
//! ln P(x) − ln P(mode). At M = 10¹² each log-factorial is near 3·10¹³ and a float resolves only 0.004
//! there, so the differences come from Stirling's series with the large parts cancelled by hand.
//! (`rand_distr`'s sampler refuses parameters at the paper's scale.)

use rand::{Rng, RngExt};

/// Up to this many items are decided one by one, which takes a random number each and no logarithm.
/// It was set by timing, on weights of about 50.
const FEW: u64 = 48;

/// Each round of rejection accepts with probability above a third, so this bound is never met.
const MAX_ROUNDS: usize = 10_000;

/// From here on, the first term that Stirling's series leaves out, 1 / (1260 x⁵), is below 10⁻¹⁴.
const STIRLING_FROM: f64 = 200.0;

/// A draw. The two symmetries of the distribution bring `marked` and `drawn` below half.
#[inline]
pub(crate) fn hypergeometric(population: u64, marked: u64, drawn: u64, rng: &mut dyn Rng) -> u64 {
    if drawn == population {
        return marked;
    }
    if marked <= FEW {
        return one_by_one(population, marked, drawn, rng);
    }
    if marked > population / 2 {
        return drawn - hypergeometric(population, population - marked, drawn, rng);
    }
    if drawn > population / 2 {
        return marked - hypergeometric(population, marked, population - drawn, rng);
    }
    if drawn <= FEW {
        one_by_one(population, drawn, marked, rng)
    } else {
        ratio_of_uniforms(population, marked, drawn, rng)
    }
}

#[inline]
fn one_by_one(population: u64, marked: u64, drawn: u64, rng: &mut dyn Rng) -> u64 {
    (0..marked).fold(0, |hits, item| {
        hits + u64::from(rng.random_range(0..population - item) < drawn - hits)
    })
}

/// For `marked` and `drawn` of at most half the population, so that x can be 0.
fn ratio_of_uniforms(population: u64, marked: u64, drawn: u64, rng: &mut dyn Rng) -> u64 {
    use std::f64::consts::E;
    let [m, k, n] = [population, marked, drawn].map(|count| count as f64);
    let variance = n * (k / m) * ((m - k) / m) * ((m - n) / (m - 1.0));
    let width = (8.0 / E * (variance + 0.5)).sqrt() + 3.0 - (12.0 / E).sqrt();
    let mode = (u128::from(drawn + 1) * u128::from(marked + 1) / u128::from(population + 2)) as u64;
    let factorials = |x: u64| [x, marked - x, drawn - x, population - marked - drawn + x];
    for _ in 0..MAX_ROUNDS {
        let u = 1.0 - rng.random::<f64>();
        let v: f64 = rng.random();
        let x = n * k / m + 0.5 + width * (v - 0.5) / u;
        if x < 0.0 || x as u64 > marked.min(drawn) {
            continue;
        }
        let terms = factorials(mode).into_iter().zip(factorials(x as u64));
        if 2.0 * libm::log(u) <= terms.map(|(a, b)| ln_factorial_ratio(a, b)).sum() {
            return x as u64;
        }
    }
    mode
}

/// ln(a! / b!), to a precision relative to the result.
fn ln_factorial_ratio(a: u64, b: u64) -> f64 {
    let (a, b) = (a as f64, b as f64);
    if a.min(b) < STIRLING_FROM {
        return libm::lgamma(a + 1.0) - libm::lgamma(b + 1.0);
    }
    let tail = |x: f64| (1.0 / 12.0 - 1.0 / (360.0 * x * x)) / x;
    (a + 0.5) * libm::log1p((a - b) / b) + (a - b) * (libm::log(b) - 1.0) + tail(a) - tail(b)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ratio_of_factorials_is_a_sum_of_logarithms() {
        for (a, b) in [
            (7, 3),
            (199, 150),
            (200, 200),
            (260, 200),
            (1_000_000_000_040, 1_000_000_000_000),
        ] {
            let sum: f64 = (b + 1..=a).map(|factor| libm::log(factor as f64)).sum();
            assert!((ln_factorial_ratio(a, b) - sum).abs() < 1e-11, "{a}, {b}");
            assert!((ln_factorial_ratio(b, a) + sum).abs() < 1e-11, "{b}, {a}");
        }
    }
}
