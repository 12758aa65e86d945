//! Models of missing data. Each has one parameter r, and is the identity at r = 0.

mod nodes;
mod spurious;
mod uneven;
mod weakest;

use priormap_network::{Fraction, Network, Types};
use rand::Rng;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use crate::{Observations, ThinError, Unit};

/// A kind of damage.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    VariantArray,
    strum::IntoStaticStr,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Damage {
    /// The paper's: a fraction r of the observations goes, uniformly at random.
    #[default]
    Observations,
    /// A fraction r of the nodes goes, with all their links.
    Nodes,
    /// A fraction r of the observations goes, and mostly those between nodes that are little watched.
    Uneven,
    /// The lightest share r of the links goes.
    Weakest,
    /// A fraction r of the observations is replaced by others between random pairs.
    False,
}

priormap_network::setting!(Damage);

/// What is left of a network.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Damaged {
    /// The links, among the nodes that are left.
    pub network: Network,
    /// Those nodes, in ascending order, unless all are left.
    pub nodes: Option<Vec<usize>>,
}

impl Damage {
    /// Every kind.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// The name in flags, configs and tables.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// What r is a fraction of, and what becomes of that share.
    pub fn description(self) -> &'static str {
        match self {
            Self::Observations => "observations removed at random",
            Self::Nodes => "nodes removed with their links",
            Self::Uneven => "observations lost to uneven effort",
            Self::Weakest => "lightest links removed",
            Self::False => "observations replaced by false ones",
        }
    }

    /// Damages a network. `types` are its two sides, if it has them.
    ///
    /// # Errors
    /// If this kind counts observations, and the weights are not counts of the `unit`.
    pub fn apply(
        self,
        network: &Network,
        types: Option<&Types>,
        unit: Unit,
        r: Fraction,
        rng: &mut impl Rng,
    ) -> Result<Damaged, ThinError> {
        self.apply_with(network, types, unit, r, rng)
    }

    fn apply_with(
        self,
        network: &Network,
        types: Option<&Types>,
        unit: Unit,
        r: Fraction,
        rng: &mut dyn Rng,
    ) -> Result<Damaged, ThinError> {
        let observations = || Observations::new(network, unit);
        let network = match self {
            Self::Observations => observations()?.thin_with(r, rng),
            Self::Uneven => uneven::thin(observations()?, r, rng),
            Self::Weakest => weakest::cut(network, r, rng),
            Self::False => spurious::replace(observations()?, types, r, rng)?,
            Self::Nodes => {
                let nodes = nodes::left(network.node_count(), types, r, rng);
                return Ok(Damaged {
                    network: network.among(&nodes),
                    nodes: Some(nodes),
                });
            }
        };
        Ok(network.into())
    }
}

impl From<Network> for Damaged {
    fn from(network: Network) -> Self {
        Self {
            network,
            nodes: None,
        }
    }
}
