//! Erdős–Rényi G(n, m) random graphs.

use priormap_network::{Direction, Link, Network};
use rand::{Rng, RngExt};
use rustc_hash::FxHashSet;

/// A G(n, m) random network: `links` links of weight 1, on different random pairs of distinct nodes.
///
/// # Panics
/// If there are more links than pairs, or than a network can hold.
pub fn random_network(nodes: u32, links: u64, direction: Direction, rng: &mut impl Rng) -> Network {
    random_network_with(nodes, links, direction, rng)
}

fn random_network_with(nodes: u32, links: u64, direction: Direction, rng: &mut dyn Rng) -> Network {
    let count = u64::from(nodes);
    let others = count.saturating_sub(1);
    let pairs = count * others
        / if direction == Direction::Directed {
            1
        } else {
            2
        };
    // Floyd's sampling takes one draw for each link, however dense the network.
    let mut chosen = FxHashSet::default();
    let mut draw = |last: u64| {
        let drawn = rng.random_range(0..=last);
        let pair = if chosen.contains(&drawn) { last } else { drawn };
        chosen.insert(pair);
        // On a ring, a pair is a node and a distance ahead. The shorter distances give each undirected pair once.
        let source = pair % count;
        Link::new(
            source as u32,
            ((source + 1 + pair / count) % count) as u32,
            1.0,
        )
    };
    let first = pairs.checked_sub(links).expect("the links fit");
    Network::new(
        nodes as usize,
        direction,
        (first..pairs).map(&mut draw).collect(),
    )
    .expect("the network fits")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pair_can_be_had_once() {
        let rng = &mut crate::stream(1, &[]);
        for nodes in 2..8 {
            let ordered = u64::from(nodes * (nodes - 1));
            for (direction, pairs) in [
                (Direction::Directed, ordered),
                (Direction::Undirected, ordered / 2),
            ] {
                for links in 0..=pairs {
                    let network = random_network(nodes, links, direction, rng);
                    assert_eq!(network.links().len() as u64, links);
                    assert!(
                        network
                            .links()
                            .iter()
                            .all(|link| link.source != link.target)
                    );
                }
            }
        }
    }
}
