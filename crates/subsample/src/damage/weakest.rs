//! Thresholding: removal of the lightest links.

use priormap_network::{Fraction, Network};
use rand::Rng;

/// Removes the round(r · m) lightest links, whole. Ties are broken at random.
pub(super) fn cut(network: &Network, r: Fraction, rng: &mut dyn Rng) -> Network {
    // Positive floats are in the order of their bits.
    let keys: Vec<_> = network
        .links()
        .iter()
        .enumerate()
        .map(|(place, link)| (link.weight.to_bits(), rng.next_u64(), place))
        .collect();
    let Some(last) = (r.of(keys.len() as u64) as usize).checked_sub(1) else {
        return network.clone();
    };
    let heaviest_cut = *keys.clone().select_nth_unstable(last).1;
    let mut stays = keys.iter().map(|&key| key > heaviest_cut);
    network.reweighted(|link| {
        if stays.next() == Some(true) {
            link.weight
        } else {
            0.0
        }
    })
}
