//! Spurious observations, between uniformly random pairs.

use priormap_network::{Direction, Fraction, Link, Network, Types};
use rand::{Rng, RngExt};

use crate::variates::binomial;
use crate::{Observations, ThinError, Unit};

/// No more false links than this are made, which take about a gigabyte.
const MAX_LINKS: u64 = 50_000_000;

/// Moves round(r · m) observations to random pairs of distinct nodes, of different types if there are two.
/// Between types, an observation keeps its direction. One that lands on a link adds to its weight.
pub(super) fn replace(
    observations: Observations,
    types: Option<&Types>,
    r: Fraction,
    rng: &mut dyn Rng,
) -> Result<Network, ThinError> {
    let Observations { network, unit, .. } = observations;
    let side = |node: u32| types.map_or(0, |types| types.side(node as usize));
    let nodes = [0, 1].map(|own| {
        Vec::from_iter((0..network.node_count() as u32).filter(|&node| side(node) == own))
    });
    // The pairs that start on one side, by number.
    let width = |from: usize| if types.is_some() { nodes[1 - from].len() } else { nodes[0].len().saturating_sub(1) } as u64;
    let pairs = nodes[0].len() as u64 * width(0);
    let link = |from: usize, pair: u64, weight: f64| {
        let [source, other] = [pair / width(from), pair % width(from)].map(|place| place as usize);
        let target = if types.is_some() {
            nodes[1 - from][other]
        } else {
            (other + usize::from(other >= source)) as u32
        };
        Link::new(nodes[from][source], target, weight)
    };
    let moved = r.of(observations.count());
    if moved > 0 && (pairs == 0 || moved.min(pairs) > MAX_LINKS) {
        return Err(ThinError::NoRoom(moved));
    }

    let mut kept = observations.drawing(observations.count() - moved, rng);
    let mut links: Vec<Link> = network
        .links()
        .iter()
        .map(|own| Link::new(own.source, own.target, kept(own)))
        .collect();
    drop(kept);
    let mut counts = [0; 2];
    for (place, own) in network.links().iter().enumerate() {
        match (unit, own.weight - links[place].weight) {
            (Unit::Multiedges, lost) => counts[side(own.source)] += lost as u64,
            (Unit::Links, lost) if lost > 0.0 => {
                links.push(link(side(own.source), rng.random_range(0..pairs), lost))
            }
            (Unit::Links, _) => {}
        }
    }
    for (from, mut count) in counts.into_iter().enumerate() {
        if count <= pairs {
            links.extend((0..count).map(|_| link(from, rng.random_range(0..pairs), 1.0)));
            continue;
        }
        // With more observations than pairs, it is quicker to ask each pair how many it gets.
        // Without direction or types, each pair has two numbers, and one is enough.
        let is_twice = types.is_none() && network.direction() == Direction::Undirected;
        let mut left = if is_twice { pairs / 2 } else { pairs };
        links.reserve_exact(left as usize);
        for mut own in (0..pairs).map(|pair| link(from, pair, 0.0)) {
            if !is_twice || own.source < own.target {
                let share = binomial(count, 1.0 / left as f64, rng);
                own.weight = share as f64;
                links.push(own);
                (count, left) = (count - share, left - 1);
            }
        }
    }
    links.retain(|link| link.weight > 0.0);
    Network::new(network.node_count(), network.direction(), links)
        .map_err(|_| ThinError::NoRoom(moved))
}
