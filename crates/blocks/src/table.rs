//! The block-to-block weight matrix, with the affinities, likelihood and merge costs that follow from it.
//!
//! Let w be the weight from block r to block s, and e = Sᵣ · Sₛ / Z its null expectation, where S is a block's
//! strength. The maximum-likelihood affinity is w / e, and the profile log-likelihood is Σ w · ln(w / e), up to a
//! constant. Additive smoothing by the mean link weight u keeps empty pairs possible: ω = (w + u) / (e + u).
//!
//! A block's *profile* is its weight to and from each block. A merge costs the Jensen–Shannon divergence of two
//! profiles, times their strength. This omits the merge of their columns, which costs about as much again.

use priormap_network::{Network, Partition, Types};

use crate::graph::{Graph, roots};

/// The sums over the blocks of one partition.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) count: usize,
    pub(crate) orientations: usize,
    /// By block, then by orientation, then by the block at the other end.
    weights: Vec<f64>,
    pub(crate) strengths: Vec<f64>,
    /// Each block's side, if there are two.
    sides: Option<Vec<usize>>,
    /// The strength that a node could link to: all of it, or with two sides half.
    reach: f64,
    unit: f64,
}

fn x_ln_x(x: f64) -> f64 {
    if x > 0.0 { x * libm::log(x) } else { 0.0 }
}

impl Table {
    pub(crate) fn new(graph: &Graph, blocks: &[u32], count: usize) -> Self {
        let mut weights = vec![0.0; count * graph.orientations * count];
        let (mut strengths, mut sides) = (vec![0.0; count], vec![0; count]);
        for (node, &block) in blocks.iter().enumerate() {
            let profile = &mut weights[block as usize * graph.orientations * count..];
            for edge in graph.edges_of(node) {
                profile[edge.orientation as usize * count
                    + blocks[edge.neighbour as usize] as usize] += f64::from(edge.weight);
            }
            strengths[block as usize] += graph.strengths[node];
            sides[block as usize] = graph.side(node);
        }
        let reach = strengths.iter().sum::<f64>() / (1.0 + f64::from(graph.types.is_some()));
        Self {
            count,
            orientations: graph.orientations,
            weights,
            strengths,
            sides: graph.types.map(|_| sides),
            reach: reach.max(f64::MIN_POSITIVE),
            unit: graph.unit,
        }
    }

    fn profile(&self, block: usize) -> &[f64] {
        &self.weights[block * self.orientations * self.count..][..self.orientations * self.count]
    }

    pub(crate) fn weight(&self, block: usize, orientation: usize, other: usize) -> f64 {
        self.profile(block)[orientation * self.count + other]
    }

    pub(crate) fn side(&self, block: usize) -> usize {
        self.sides.as_ref().map_or(0, |sides| sides[block])
    }

    /// Whether a link could join two blocks.
    pub(crate) fn allows(&self, block: usize, other: usize) -> bool {
        self.sides
            .as_ref()
            .is_none_or(|sides| sides[block] != sides[other])
    }

    /// The fraction of a node's strength that the null model sends to `other` in one orientation, if the node is in `block`.
    pub(crate) fn null_fraction(&self, block: usize, other: usize) -> f64 {
        f64::from(self.allows(block, other)) * self.strengths[other]
            / self.reach
            / self.orientations as f64
    }

    pub(crate) fn smoothed(&self, weight: f64, expected: f64) -> f64 {
        (weight + self.unit) / (expected + self.unit)
    }

    pub(crate) fn affinity(&self, block: usize, orientation: usize, other: usize) -> f64 {
        self.smoothed(
            self.weight(block, orientation, other),
            self.strengths[block] * self.null_fraction(block, other),
        )
    }

    /// The same ratio without smoothing, for the links that leave `block`. It is 0 without links.
    pub(crate) fn observed(&self, block: usize, other: usize) -> f64 {
        self.weight(block, 0, other)
            / (self.strengths[block] * self.null_fraction(block, other)).max(f64::MIN_POSITIVE)
    }

    /// Σ w · ln(w / e) over the ends of all links, less a constant.
    pub(crate) fn likelihood(&self) -> f64 {
        let sum = |values: &[f64]| values.iter().copied().map(x_ln_x).sum::<f64>();
        sum(&self.weights) - 2.0 * sum(&self.strengths)
    }

    /// The loss of each merge of two blocks on one side, the cheapest first.
    pub(crate) fn merges(&self) -> Vec<(f64, [usize; 2])> {
        let logs = Vec::from_iter(self.weights.iter().copied().map(x_ln_x));
        let logs = Vec::from_iter(logs.chunks(self.orientations * self.count));
        let loss = |[a, b]: [usize; 2]| {
            let [first, second] = [self.strengths[a], self.strengths[b]];
            let mut loss = x_ln_x(first + second) - x_ln_x(first) - x_ln_x(second);
            for (cell, (&first, &second)) in self.profile(a).iter().zip(self.profile(b)).enumerate()
            {
                if first > 0.0 && second > 0.0 {
                    loss += logs[a][cell] + logs[b][cell] - x_ln_x(first + second);
                }
            }
            (loss, [a, b])
        };
        let pairs = (0..self.count).flat_map(|a| (0..a).map(move |b| [b, a]));
        let mut merges = Vec::from_iter(
            pairs
                .filter(|&[a, b]| self.side(a) == self.side(b))
                .map(loss),
        );
        merges.sort_by(|a, b| a.0.total_cmp(&b.0));
        merges
    }

    /// The entropy of the blocks' shares of the strength, in bits.
    pub(crate) fn entropy(&self) -> f64 {
        let total = self.strengths.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        -self
            .strengths
            .iter()
            .map(|strength| x_ln_x(strength / total))
            .sum::<f64>()
            / std::f64::consts::LN_2
    }
}

/// The affinity matrix. Its memory is quadratic in the number of blocks.
#[derive(Clone, Debug)]
pub struct Affinities(Table);

impl Affinities {
    /// Those of a partition. With `types`, no block may have nodes of both.
    ///
    /// # Panics
    /// If the partition or the types are of other nodes.
    pub fn new(network: &Network, types: Option<&Types>, blocks: &Partition) -> Self {
        Self(Table::new(
            &Graph::new(&roots(network), types),
            blocks.modules(),
            blocks.module_count(),
        ))
    }

    /// The number of blocks.
    pub fn count(&self) -> usize {
        self.0.count
    }

    /// The smoothed ratio of observed to expected weight from one block to another. None within a node type.
    pub fn of(&self, from: usize, to: usize) -> Option<f64> {
        self.0
            .allows(from, to)
            .then(|| self.0.affinity(from, 0, to))
    }

    /// The same ratio without smoothing.
    pub fn observed(&self, from: usize, to: usize) -> f64 {
        self.0.observed(from, to)
    }

    /// The fraction of a block's strength that is in its links to another. Links that come in make up the rest.
    pub fn share(&self, from: usize, to: usize) -> f64 {
        self.0.weight(from, 0, to) / self.0.strengths[from].max(f64::MIN_POSITIVE)
    }

    /// A block's affinity to itself over its highest to or from any block, as a mean by strength. It is 1 for modules,
    /// and near 0 for blocks that avoid themselves, as all do in a two-mode network.
    pub fn self_affinity(&self) -> f64 {
        let table = &self.0;
        let of_block = |block: usize| {
            let all =
                (0..table.count).flat_map(|other| [self.of(block, other), self.of(other, block)]);
            let highest = all.flatten().fold(f64::MIN_POSITIVE, f64::max);
            table.strengths[block] * self.of(block, block).unwrap_or(0.0) / highest
        };
        (0..table.count).map(of_block).sum::<f64>()
            / table.strengths.iter().sum::<f64>().max(f64::MIN_POSITIVE)
    }
}
