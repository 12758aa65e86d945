//! Heterogeneous sampling effort: weighted sampling without replacement, by exponential clocks.
//!
//! Each node draws a lognormal *effort* with σ = 1. Each observation gets an exponential arrival time whose rate is the
//! product of its endpoints' efforts, and the earliest are kept. Only each link's count before the cutoff is needed, so
//! the time axis is bisected, with one binomial draw per link and step. Links with no observations left in the interval
//! drop out.

use priormap_network::{Fraction, Network};
use rand::Rng;

use crate::Observations;
use crate::variates::{binomial, normal};

/// By then a stretch is too short for a float to halve.
const MAX_HALVINGS: usize = 200;

pub(super) fn thin(observations: Observations, r: Fraction, rng: &mut dyn Rng) -> Network {
    let Observations { network, unit, .. } = observations;
    let efforts: Vec<f64> = (0..network.node_count())
        .map(|_| libm::exp(normal(rng)))
        .collect();
    let links = network.links();
    let mut kept = vec![0; links.len()];
    let mut wanted = observations.count() - r.of(observations.count());
    // Each link that has observations in the stretch, and how many.
    let mut racing: Vec<(usize, u64)> = links
        .iter()
        .map(|link| unit.in_link(link).0)
        .enumerate()
        .collect();
    // The race has no memory, so only the stretch's length matters. At first it has no end.
    let (mut length, mut stride) = (f64::INFINITY, 1.0);

    for _ in 0..MAX_HALVINGS {
        if wanted == 0 || wanted == racing.iter().map(|racer| racer.1).sum() {
            break;
        }
        let half = (length / 2.0).min(stride);
        let mut in_first_half = |&(link, count): &(usize, u64)| {
            let rate = efforts[links[link].ends().0] * efforts[links[link].ends().1];
            binomial(
                count,
                libm::expm1(-rate * half) / libm::expm1(-rate * length),
                rng,
            )
        };
        let early: Vec<u64> = racing.iter().map(&mut in_first_half).collect();
        let total: u64 = early.iter().sum();
        let are_kept = total <= wanted;
        for ((link, count), early) in racing.iter_mut().zip(early) {
            kept[*link] += if are_kept { early } else { 0 };
            *count = if are_kept { *count - early } else { early };
        }
        racing.retain(|racer| racer.1 > 0);
        (wanted, length, stride) = if are_kept {
            (wanted - total, length - half, 2.0 * stride)
        } else {
            (wanted, half, stride)
        };
    }
    for (link, count) in racing {
        kept[link] += count.min(wanted);
        wanted -= count.min(wanted);
    }
    let mut kept = kept.into_iter();
    network.reweighted(|link| {
        kept.next()
            .map_or(0.0, |count| count as f64 * unit.in_link(link).1)
    })
}
