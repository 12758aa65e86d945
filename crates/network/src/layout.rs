//! Fruchterman–Reingold force-directed layout (1991).
//!
//! Every pair of nodes at a distance d repels with the force 1 / d, each link pulls with d², and a
//! weak pull to the centre keeps separate components in the picture. In each round, every node moves
//! along its force, by no more than a *temperature* that falls to 0.
//!
//! The layout crates call the platform's trigonometry, and a last bit of difference grows into
//! another picture. This uses arithmetic and roots alone, so it is the same everywhere.

use crate::Network;

type Point = (f64, f64);

/// The rounds are as many as this many pairs of nodes allow, which takes about a second,
const EFFORT: usize = 400_000_000;
/// but no more than it takes a small network to come to rest.
const MAX_ROUNDS: usize = 400;

/// The pull to the centre. With it alone, the nodes would fill a disc of radius √(N / this).
const GRAVITY: f64 = 0.5;

/// Moves the nodes from these places, which should lie about 1 apart, until the forces balance or the rounds end.
pub fn relax(network: &Network, places: &mut [Point]) {
    let count = network.node_count();
    let rounds = (2 * EFFORT / (count * count).max(1)).min(MAX_ROUNDS);
    for round in 0..rounds {
        let temperature = 0.1 * (count as f64).sqrt() * (1.0 - round as f64 / rounds as f64);
        let forces = forces(network, places);
        for (place, force) in places.iter_mut().zip(forces) {
            let share = (temperature / length(force).max(f64::MIN_POSITIVE)).min(0.1);
            place.0 += share * force.0;
            place.1 += share * force.1;
        }
    }
}

fn forces(network: &Network, places: &[Point]) -> Vec<Point> {
    let mut forces: Vec<Point> = places
        .iter()
        .map(|&(x, y)| (-GRAVITY * x, -GRAVITY * y))
        .collect();
    for a in 0..places.len() {
        for b in 0..a {
            push(&mut forces, places, [a, b], |(x, y)| {
                1.0 / (x * x + y * y + 0.01)
            });
        }
    }
    // However dense the network, a node's links pull about as hard in all.
    let unit = places.len() as f64 / network.total_weight().max(f64::MIN_POSITIVE);
    for link in network.links() {
        let (a, b) = link.ends();
        push(&mut forces, places, [a, b], |apart| {
            -unit * link.weight * length(apart)
        });
    }
    forces
}

/// Pushes two nodes apart, by the vector between them times a factor that depends on it.
#[inline(always)]
fn push(forces: &mut [Point], places: &[Point], [a, b]: [usize; 2], factor: impl Fn(Point) -> f64) {
    let apart = (places[a].0 - places[b].0, places[a].1 - places[b].1);
    let factor = factor(apart);
    forces[a].0 += factor * apart.0;
    forces[a].1 += factor * apart.1;
    forces[b].0 -= factor * apart.0;
    forces[b].1 -= factor * apart.1;
}

fn length((x, y): Point) -> f64 {
    (x * x + y * y).sqrt()
}
