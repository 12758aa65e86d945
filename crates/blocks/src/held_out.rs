//! Held-out log-likelihood of the degree-corrected SBM.
//!
//! The gain is that of `priormap-crossval`, with the affinity ω as the likelihood ratio. A directed network has two
//! gains:
//!
//! - To select the number of blocks, the model also predicts each link's direction.
//! - For the significance test, the direction is given and the strengths are directed. Otherwise blocks would pass by
//!   separating senders from receivers, which the degrees explain.
//!
//! Held-out links leave holes in the training network, which in a dense network would bias ω downwards. So the exposure
//! counts only observed pairs: those with a training link, none with a held-out link, and 80% of the rest.
//!
//! **Openness** distinguishes discrete blocks from a continuous order, such as a dominance hierarchy. Take a block and
//! the most similar other block. Sort their nodes by the log-likelihood ratio of their training links under the two,
//! and cut each block into two bands of equal strength. With m₀ to m₃ that ratio for each band's held-out links, per
//! unit of weight,
//!
//! ```text
//! openness = ((m₁ − m₀) + (m₃ − m₂)) / 2  over  (m₂ − m₁)
//! ```
//!
//! It is near 0 for homogeneous blocks, and near 1 if nodes vary as much within blocks as between them.

use priormap_crossval::Guess;
use priormap_network::sort::Sort;

use crate::fit::{Fit, LogAffinities};
use crate::graph::Graph;
use crate::table::Table;

/// Whether a prediction is conditioned on the link's direction.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Conditioning {
    Guessed,
    Given,
}

/// A fit's likelihood ratios for both ends of each link of `test`.
pub(crate) fn likelihood_ratios(
    fit: &Fit,
    training: &Graph,
    test: &Graph,
    orientation: Conditioning,
) -> Vec<Guess> {
    let (table, blocks) = (&fit.table, fit.blocks.modules());
    let (count, orientations) = (table.count, table.orientations);
    let is_given = orientation == Conditioning::Given && orientations == 2;
    let exposures = exposures(fit, training, test);
    let held_out = Table::new(test, blocks, count);
    // What each block contributes to a prediction in each orientation: its strength, or only that which goes the other orientation.
    let offers =
        |table: &Table| {
            let back = |orientation: usize, block| {
                (0..count)
                    .map(|other| table.weight(block, 1 - orientation, other))
                    .sum::<f64>()
            };
            let offer = |orientation, block| {
                if is_given {
                    back(orientation, block)
                } else {
                    table.strengths[block]
                }
            };
            Vec::from_iter((0..orientations).map(|orientation| {
                Vec::from_iter((0..count).map(|block| offer(orientation, block)))
            }))
        };
    let (trained, offered) = (offers(table), offers(&held_out));
    let reachable = |block| (0..count).filter(move |&other| table.allows(block, other));

    // For each block and orientation: ω towards each block, the strength in reach, and that strength times ω.
    let row = |block: usize, orientation: usize| {
        let reach = reachable(block)
            .map(|other| trained[orientation][other])
            .sum::<f64>()
            .max(f64::MIN_POSITIVE);
        let affinity = |other: usize| {
            let expected = match is_given {
                true => trained[1 - orientation][block] * trained[orientation][other] / reach,
                false => table.strengths[block] * table.null_fraction(block, other),
            };
            let exposure = exposures[(block * orientations + orientation) * count + other];
            table.smoothed(table.weight(block, orientation, other), exposure * expected)
        };
        let affinities = Vec::from_iter((0..count).map(affinity));
        let plain: f64 = reachable(block)
            .map(|other| offered[orientation][other])
            .sum();
        let weighted: f64 = reachable(block)
            .map(|other| offered[orientation][other] * affinities[other])
            .sum();
        (affinities, plain, weighted)
    };
    let rows = Vec::from_iter(
        (0..count * orientations).map(|place| row(place / orientations, place % orientations)),
    );

    let mut likelihood_ratios = Vec::new();
    for (node, &block) in blocks.iter().enumerate() {
        let (block, edges) = (block as usize, test.edges_of(node));
        // A node cannot link to itself, so its own offer is taken out.
        let sums = |orientation: usize| {
            let own = edges.iter().filter(|edge| {
                table.allows(block, block)
                    && (!is_given || edge.orientation as usize != orientation)
            });
            let own: f64 = own.map(|edge| f64::from(edge.weight)).sum();
            let (affinities, plain, weighted) = &rows[block * orientations + orientation];
            [plain - own, weighted - own * affinities[block]]
        };
        let mut sums = [sums(0), sums(orientations - 1)];
        if !is_given {
            sums = [[0, 1].map(|which| sums[0][which] + sums[1][which]); 2];
        }
        for edge in edges {
            let [plain, weighted] = sums[edge.orientation as usize];
            let affinity = rows[block * orientations + edge.orientation as usize].0
                [blocks[edge.neighbour as usize] as usize];
            // Both sums include this link's other end, whatever rounding has done to them.
            let weight = f64::from(edge.weight);
            likelihood_ratios.push(Guess::new(
                weight,
                affinity * plain.max(weight) / weighted.max(affinity * weight),
            ));
        }
    }
    likelihood_ratios
}

/// By block, orientation and other block: the sum of sᵢ · sⱼ over the pairs that training saw, relative to four fifths of Sᵣ · Sₛ.
fn exposures(fit: &Fit, training: &Graph, test: &Graph) -> Vec<f64> {
    let (table, blocks, strengths) = (&fit.table, fit.blocks.modules(), &training.strengths);
    let (count, orientations) = (table.count, table.orientations);
    let mut exposures = vec![1.0; count * orientations * count];
    for (node, &block) in blocks.iter().enumerate() {
        let mut add = |orientation: usize, other: usize, factor: f64| {
            let (block, far) = (block as usize, blocks[other] as usize);
            let pairs = (table.strengths[block] * table.strengths[far]).max(f64::MIN_POSITIVE);
            exposures[(block * orientations + orientation) * count + far] +=
                factor * strengths[node] * strengths[other] / pairs;
        };
        (0..orientations).for_each(|orientation| add(orientation, node, -1.0));
        // Each pair counts as 1 so far. One with a training link was seen for sure, and so counts 5/4.
        for (graph, factor) in [(training, 0.25), (test, -1.0)] {
            graph
                .edges_of(node)
                .iter()
                .for_each(|edge| add(edge.orientation.into(), edge.neighbour as usize, factor));
        }
    }
    exposures
        .into_iter()
        .map(|exposure| exposure.max(0.0))
        .collect()
}

/// The numerator and the denominator of the openness, summed over the blocks by their strength.
pub(crate) fn steps(fit: &Fit, training: &Graph, test: &Graph) -> [f64; 2] {
    let (table, logs, members) = (
        &fit.table,
        LogAffinities::new(&fit.table),
        fit.blocks.members(),
    );
    let members = Vec::from_iter(members.iter());
    let mut likest = vec![(f64::INFINITY, None); table.count];
    for (loss, [a, b]) in table.merges() {
        // Without this, the smallest block would be most like every other.
        let divergence = loss * (1.0 / table.strengths[a] + 1.0 / table.strengths[b]);
        for (own, other) in [(a, b), (b, a)] {
            if divergence < likest[own].0 {
                likest[own] = (divergence, Some(other));
            }
        }
    }
    let mut sums = [0.0; 2];
    for (a, b) in likest
        .iter()
        .enumerate()
        .filter_map(|(a, likest)| Some((a, likest.1?)))
    {
        let ratio = |graph: &Graph, node: usize| {
            let edges = graph.edges_of(node).iter().map(|edge| {
                (
                    edge.weight,
                    logs.of(edge, fit.blocks.modules()).as_flattened(),
                )
            });
            edges
                .map(|(weight, logs)| f64::from(weight * (logs[b] - logs[a])))
                .sum::<f64>()
        };
        let band_means = |block: usize| {
            let linked = members[block]
                .iter()
                .map(|&node| node as usize)
                .filter(|&node| training.strengths[node] > 0.0);
            let mut order = Vec::from_iter(
                linked.map(|node| (ratio(training, node) / training.strengths[node], node)),
            );
            order.order_by(|a, b| a.0.total_cmp(&b.0));
            let (mut passed, mut bands) = (0.0, [[0.0; 2]; 2]);
            for (_, node) in order {
                let band = &mut bands
                    [usize::from(2.0 * passed + training.strengths[node] > table.strengths[block])];
                *band = [band[0] + ratio(test, node), band[1] + test.strengths[node]];
                passed += training.strengths[node];
            }
            let is_measured = bands.iter().all(|band| band[1] > 0.0);
            is_measured.then(|| bands.map(|[ratio, weight]| ratio / weight))
        };
        if let Some(([m0, m1], [m2, m3])) = band_means(a).zip(band_means(b)) {
            sums[0] += table.strengths[a] * (m1 - m0 + m3 - m2) / 2.0;
            sums[1] += table.strengths[a] * (m2 - m1);
        }
    }
    sums
}
