//! Degree-preserving rewiring by double edge swaps.

use priormap_network::{Direction, Link, Network, Types};
use rand::{Rng, RngExt};
use rustc_hash::FxHashSet;

/// A try picks two links, so a link escapes all of them with probability e⁻⁴⁰. That leaves room for
/// dense networks, where most tries are refused. Time is in proportion.
const SWAPS_PER_LINK: usize = 20;

/// Rewires the links at random: a → b and c → d become a → d and c → b, again and again.
///
/// Every node keeps its in- and out-degree, and each weight stays with its link's source.
/// No swap makes a self-link, a repeat, or a link between two nodes of one of the `types`.
pub fn rewire(network: &Network, types: Option<&Types>, rng: &mut impl Rng) -> Network {
    rewire_with(network, types, rng)
}

fn rewire_with(network: &Network, types: Option<&Types>, rng: &mut dyn Rng) -> Network {
    let undirected = network.direction() == Direction::Undirected;
    let pair = |a: u32, b: u32| <(u32, u32)>::from(network.direction().canonical([a, b]));
    let apart = |a: u32, b: u32| {
        types.map_or(a != b, |types| {
            types.side(a as usize) != types.side(b as usize)
        })
    };
    let mut links = network.links().to_vec();
    let mut present: FxHashSet<_> = links
        .iter()
        .map(|link| (link.source, link.target))
        .collect();
    for _ in 0..SWAPS_PER_LINK * links.len() {
        let [first, second] = [(); 2].map(|()| rng.random_range(0..links.len()));
        let Link {
            source: a,
            target: b,
            ..
        } = links[first];
        let Link {
            source: mut c,
            target: mut d,
            ..
        } = links[second];
        if undirected && rng.random() {
            (c, d) = (d, c);
        }
        let new = [pair(a, d), pair(c, b)];
        if new[0] != new[1]
            && new
                .iter()
                .all(|&(i, j)| apart(i, j) && !present.contains(&(i, j)))
        {
            present.remove(&pair(a, b));
            present.remove(&pair(c, d));
            present.extend(new);
            links[first].target = d;
            links[second].source = c;
            links[second].target = b;
        }
    }
    // `reweighted` admits the sums of repeated links, which may be past the limit for one link.
    links.sort_unstable_by_key(|link| pair(link.source, link.target));
    let plain = links
        .iter()
        .map(|link| Link {
            weight: 1.0,
            ..*link
        })
        .collect();
    let wiring = Network::new(network.node_count(), network.direction(), plain)
        .expect("the nodes are the same");
    let mut weights = links.iter().map(|link| link.weight);
    wiring.reweighted(|_| weights.next().unwrap_or(0.0))
}
