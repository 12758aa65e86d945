//! Adjusted mutual information (Vinh, Epps and Bailey 2010), NMI and the adjusted Rand index.
//!
//! ```text
//! AMI = (I − E[I]) / (norm(H_a, H_b) − E[I])
//! ```
//!
//! I is the mutual information of two partitions and H their entropies. E\[I\] is exact, under the hypergeometric model
//! with fixed module sizes. AMI is 1 for equal partitions and about 0 for independent ones. The default [`Normalizer`]
//! of AMI and NMI is the larger entropy, whereas scikit-learn's is the arithmetic mean.
//!
//! ```
//! use priormap_ami::{Normalizer, ami};
//! use priormap_network::Partition;
//!
//! let planted = Partition::from_keys("aaabbb".chars());
//! assert_eq!(ami(&planted, &Partition::from_keys("yyyxxx".chars()), Normalizer::Max), 1.0);
//! assert_eq!(ami(&planted, &Partition::one_module(6), Normalizer::Max), 0.0);
//! ```

mod expected;

use priormap_network::Partition;
use priormap_network::sort::Sort;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

/// How the two entropies are made into one bound on the mutual information.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, VariantArray)]
#[serde(rename_all = "lowercase")]
#[derive(strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Normalizer {
    /// The larger, which gives the values in the paper's Table 1.
    #[default]
    Max,
    /// Their mean, as scikit-learn does by default.
    Arithmetic,
    /// The root of their product.
    Geometric,
    /// The smaller.
    Min,
}

priormap_network::setting!(Normalizer);

impl Normalizer {
    /// Every normaliser.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// The name in configs and on the command line.
    pub fn name(self) -> &'static str {
        self.into()
    }

    fn combine(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Max => a.max(b),
            Self::Arithmetic => (a + b) / 2.0,
            Self::Geometric => (a * b).sqrt(),
            Self::Min => a.min(b),
        }
    }
}

/// The adjusted mutual information of two partitions.
///
/// Identical partitions score 1. Otherwise one module, or all nodes alone, scores 0: every
/// shuffle of such a partition is the same, so nothing exceeds chance.
///
/// # Panics
/// If the partitions have different numbers of nodes.
pub fn ami(a: &Partition, b: &Partition, normalizer: Normalizer) -> f64 {
    let nodes = a.node_count();
    assert_eq!(
        nodes,
        b.node_count(),
        "the partitions are of different nodes"
    );
    if a == b {
        return 1.0;
    }
    if [a, b]
        .iter()
        .any(|partition| [1, nodes].contains(&partition.module_count()))
    {
        return 0.0;
    }
    let a_sizes = size_counts(a);
    let b_sizes = size_counts(b);
    let a_entropy = entropy(&a_sizes, nodes);
    let b_entropy = entropy(&b_sizes, nodes);
    let mutual = a_entropy + b_entropy - entropy(&size_counts(&a.intersection(b)), nodes);
    let expected = expected::mutual_information(&a_sizes, &b_sizes, nodes);
    (mutual - expected) / (normalizer.combine(a_entropy, b_entropy) - expected)
}

/// The normalised mutual information I / norm(H_a, H_b), which is not adjusted for chance.
///
/// Identical partitions score 1, and otherwise one module scores 0. The default normalizer is the larger entropy;
/// scikit-learn's default is [`Normalizer::Arithmetic`].
///
/// # Panics
/// If the partitions have different numbers of nodes.
pub fn nmi(a: &Partition, b: &Partition, normalizer: Normalizer) -> f64 {
    let [own, other, joint] = with_intersection(a, b).map(|sizes| entropy(&sizes, a.node_count()));
    match normalizer.combine(own, other) {
        _ if a == b => 1.0,
        bound if bound > 0.0 => ((own + other - joint) / bound).clamp(0.0, 1.0),
        _ => 0.0,
    }
}

/// The adjusted Rand index (Hubert and Arabie 1985): the pairs of nodes that both partitions have together, adjusted as AMI is.
///
/// # Panics
/// If the partitions have different numbers of nodes.
pub fn ari(a: &Partition, b: &Partition) -> f64 {
    let pairs = |size: usize| size as f64 * (size as f64 - 1.0) / 2.0;
    let together = |sizes: Vec<(usize, f64)>| {
        sizes
            .iter()
            .map(|&(size, count)| count * pairs(size))
            .sum::<f64>()
    };
    let [own, other, both] = with_intersection(a, b).map(together);
    if a == b {
        return 1.0;
    }
    let expected = own * (other / pairs(a.node_count()));
    (both - expected) / ((own + other) / 2.0 - expected)
}

/// The sizes in two partitions, and in their intersection.
fn with_intersection(a: &Partition, b: &Partition) -> [Vec<(usize, f64)>; 3] {
    assert_eq!(
        a.node_count(),
        b.node_count(),
        "the partitions are of different nodes"
    );
    [a, b, &a.intersection(b)].map(size_counts)
}

/// Each module size that occurs, ascending, with how often it does.
fn size_counts(partition: &Partition) -> Vec<(usize, f64)> {
    let mut sizes = partition.sizes();
    sizes.order();
    sizes
        .chunk_by(|a, b| a == b)
        .map(|run| (run[0], run.len() as f64))
        .collect()
}

fn entropy(sizes: &[(usize, f64)], nodes: usize) -> f64 {
    let shares = sizes
        .iter()
        .map(|&(size, count)| (size as f64 / nodes as f64, count));
    shares
        .map(|(share, count)| -count * share * libm::log(share))
        .sum()
}
