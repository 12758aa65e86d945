//! Thinning by multivariate hypergeometric sampling.
//!
//! To *thin* a network is to remove some of its observations at random. An observation is one unit
//! of weight, a *multiedge*, or else a whole link.
//!
//! The counts kept on the links are multivariate hypergeometric. Drawing each link's count from
//! what the earlier links left over gives that distribution exactly.

use priormap_network::{Fraction, Link, Network};
use rand::Rng;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use crate::hypergeometric::hypergeometric;
use crate::nested::first_in_order;

/// Above 2⁵³ a float no longer holds every whole number.
const MAX_MULTIEDGES: f64 = (1u64 << 53) as f64;

/// What counts as one observation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, VariantArray)]
#[serde(rename_all = "lowercase")]
#[derive(strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Unit {
    /// A link of weight w is w observations, so weights must be whole numbers.
    #[default]
    Multiedges,
    /// A link is one observation, and stays or goes with all its weight.
    Links,
}

impl Unit {
    /// Both units.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// How many observations a link is, and the weight of each.
    pub(crate) fn in_link(self, link: &Link) -> (u64, f64) {
        match self {
            Self::Multiedges => (link.weight as u64, 1.0),
            Self::Links => (1, link.weight),
        }
    }

    /// `"multiedges"` or `"links"`.
    pub fn name(self) -> &'static str {
        self.into()
    }
}

priormap_network::setting!(Unit);

/// Why weights cannot be taken as counts of multiedges.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ThinError {
    /// A weight is not a whole number.
    #[error("thinning counts multiedges, so it needs whole-number weights, and one is {0}")]
    RealWeight(f64),
    /// There are too many multiedges to count exactly.
    #[error("thinning counts at most 2^53 multiedges, and the weights add up to {0:e}")]
    TooMany(f64),
    /// This number of false observations has no pairs to go to, or would make too many links.
    #[error(
        "the damage `false` has no room for {0} observations, as there are too few nodes or it would make too many links"
    )]
    NoRoom(u64),
}

/// A network, seen as a number of observations to draw from.
#[derive(Clone, Copy, Debug)]
pub struct Observations<'a> {
    pub(crate) network: &'a Network,
    pub(crate) unit: Unit,
    count: u64,
}

impl<'a> Observations<'a> {
    /// Counts the observations.
    ///
    /// # Errors
    /// If multiedges are counted, and a weight is not a whole number or they add up to 2⁵³.
    pub fn new(network: &'a Network, unit: Unit) -> Result<Self, ThinError> {
        let count = match unit {
            Unit::Links => network.links().len() as f64,
            Unit::Multiedges => network.total_weight(),
        };
        if count >= MAX_MULTIEDGES {
            return Err(ThinError::TooMany(count));
        }
        let is_real =
            |link: &&Link| unit == Unit::Multiedges && link.weight as u64 as f64 != link.weight;
        match network.links().iter().find(is_real) {
            Some(link) => Err(ThinError::RealWeight(link.weight)),
            None => Ok(Self {
                network,
                unit,
                count: count as u64,
            }),
        }
    }

    /// m, the number of observations.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Removes round(r · m) observations, halves up. All nodes stay.
    pub fn thin(&self, r: Fraction, rng: &mut impl Rng) -> Network {
        self.thin_with(r, rng)
    }

    pub(crate) fn thin_with(&self, r: Fraction, rng: &mut dyn Rng) -> Network {
        self.network
            .reweighted(self.drawing(self.count - r.of(self.count), rng))
    }

    /// Keeps the first ⌊m · (1 − r)⌋ observations in an order that depends on the seed alone. So with
    /// one seed, a larger r removes all that a smaller one does.
    pub fn thin_nested(&self, r: Fraction, seed: u64) -> Network {
        let links = self.network.links();
        let counts: Vec<u64> = links.iter().map(|link| self.unit.in_link(link).0).collect();
        let mut kept = first_in_order(&counts, r.rest().floor_of(self.count), seed).into_iter();
        self.network.reweighted(|link| {
            kept.next()
                .map_or(0.0, |count| count as f64 * self.unit.in_link(link).1)
        })
    }

    /// Splits into ⌊m/2⌋ observations and the rest.
    pub fn halves(&self, rng: &mut impl Rng) -> [Network; 2] {
        self.halves_with(rng)
    }

    fn halves_with(&self, rng: &mut dyn Rng) -> [Network; 2] {
        let drawn: Vec<f64> = self
            .network
            .links()
            .iter()
            .map(self.drawing(self.count / 2, rng))
            .collect();
        let mut first = drawn.iter();
        let mut second = drawn.iter();
        [
            self.network
                .reweighted(|_| first.next().map_or(0.0, |&drawn| drawn)),
            self.network
                .reweighted(|link| second.next().map_or(0.0, |drawn| link.weight - drawn)),
        ]
    }

    /// Gives, link after link, the weight that falls in a draw of `wanted` observations.
    pub(crate) fn drawing(&self, mut wanted: u64, rng: &mut dyn Rng) -> impl FnMut(&Link) -> f64 {
        let unit = self.unit;
        let mut left = self.count;
        move |link| {
            let (here, each) = unit.in_link(link);
            let drawn = hypergeometric(left, here, wanted, rng);
            left -= here;
            wanted -= drawn;
            drawn as f64 * each
        }
    }
}
