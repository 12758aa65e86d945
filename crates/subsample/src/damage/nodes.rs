//! Node sampling: the induced subgraph of a random subset.

use priormap_network::{Fraction, Types};
use rand::Rng;
use rand::seq::SliceRandom;

/// The nodes that are left once round(r · N) have gone, in ascending order. One of each type always stays.
pub(super) fn left(
    count: usize,
    types: Option<&Types>,
    r: Fraction,
    rng: &mut dyn Rng,
) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.shuffle(rng);
    let side = |node: usize| types.map_or(0, |types| types.side(node));
    let last_of_sides = [0, 1].map(|own| order.iter().rfind(|&&node| side(node) == own));
    let mut is_left = vec![true; count];
    let may_go = order
        .iter()
        .filter(|&node| !last_of_sides.contains(&Some(node)));
    may_go
        .take(r.of(count as u64) as usize)
        .for_each(|&node| is_left[node] = false);
    (0..count).filter(|&node| is_left[node]).collect()
}
