//! Outlying weights: a few links that outweigh all the others, as a code for "missing" or a slip of the unit does.

use crate::Network;
use crate::sort::Sort;

/// At most 10 links, and at most one in 20, are outliers. More are a class of strong ties, which may be the structure.
const MOST: usize = 10;
const ONE_IN: usize = 20;

/// The lightest outlier is 10 times as heavy as the next link, unless it alone outweighs all lighter ones.
const GAP: f64 = 10.0;

impl Network {
    /// If a few links between different nodes outweigh all others, and stand clear of them: the weight of the heaviest other link.
    pub fn outlier_fence(&self) -> Option<f64> {
        let links = self
            .links()
            .iter()
            .filter(|link| link.source != link.target);
        let mut weights = Vec::from_iter(links.map(|link| link.weight));
        let most = MOST.min(weights.len() / ONE_IN);
        if most == 0 {
            return None;
        }
        weights
            .select_nth_unstable_by(most, |a, b| b.total_cmp(a))
            .0
            .order_by(|a, b| b.total_cmp(a));
        let mut rest: f64 = weights[most..].iter().sum();
        for count in (1..=most).rev() {
            let (lightest, next) = (weights[count - 1], weights[count]);
            if lightest >= rest.min(GAP * next) && weights[..count].iter().sum::<f64>() > rest {
                return Some(next);
            }
            rest += lightest;
        }
        None
    }

    /// The network without self-links, and with its outliers lowered to the [fence](Self::outlier_fence).
    #[must_use]
    pub fn winsorized(&self) -> Self {
        let fence = self.outlier_fence().unwrap_or(f64::INFINITY);
        self.reweighted(|link| {
            if link.source == link.target {
                0.0
            } else {
                link.weight.min(fence)
            }
        })
    }
}

#[test]
fn only_a_few_links_that_outweigh_the_rest_are_outliers() {
    use crate::{Direction, Link};
    let fence = |heavy: &[f64]| {
        let weights = heavy
            .iter()
            .copied()
            .chain((0..300).map(|link| f64::from(1 + link % 3)));
        let links = (0..)
            .zip(weights)
            .map(|(node, weight)| Link::new(node, node + 1, weight));
        Network::new(400, Direction::Undirected, links.collect())
            .unwrap()
            .outlier_fence()
    };
    for heavy in [&[601.0][..], &[1e30, 1e9, 99_999.0], &[100.0; 10]] {
        assert_eq!(fence(heavy), Some(3.0), "{heavy:?}");
    }
    assert_eq!(fence(&[4e4, 8e3, 1600.0, 320.0, 64.0, 13.0]), Some(320.0));
    for heavy in [&[][..], &[599.0], &[100.0; 11]] {
        assert_eq!(fence(heavy), None, "{heavy:?}");
    }
}
