//! What a fit says of links that it has not seen.
//!
//! The scores are those of `priormap-crossval`, with the affinity in place of a module's ratio: stand at one end of a held-out
//! link, and guess the other in proportion to its held-out strength times ω. A directed network gets two scores.
//!
//! - To choose the number of blocks, the link's way is guessed too, as the model does.
//! - For the test against chance, the way is given, and the strengths are those of that way. Otherwise blocks would pass
//!   by telling senders from receivers, which degrees explain.
//!
//! A held-out link leaves a hole in the training links, which in a dense network would lower ω just where it is needed. So ω
//! counts only the pairs that training saw: those with a training link, none with a held-out one, and four fifths of the rest.
//!
//! **Openness.** Blocks also predict a smooth order, such as a pecking order. To tell the two apart, take a block and the one
//! most like it. Order their nodes by how much likelier their training links are in the second, and cut each block into two
//! bands of equal strength. Let m₀ to m₃ be that same log-likelihood ratio for each band's held-out links, per unit of weight:
//!
//! ```text
//! openness = ((m₁ − m₀) + (m₃ − m₂)) / 2  over  (m₂ − m₁)
//! ```
//!
//! It is near 0 if the nodes of a block are alike, and near 1 if they change as much within blocks as between them.

use priormap_crossval::Guess;

use crate::fit::{Fit, LogAffinities};
use crate::graph::Graph;
use crate::table::Table;

/// Whether a guess knows which way a link goes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Way {
    Guessed,
    Given,
}

/// The guesses of a fit about both ends of each link of `test`.
pub(crate) fn guesses(fit: &Fit, training: &Graph, test: &Graph, way: Way) -> Vec<Guess> {
    let (table, blocks) = (&fit.table, fit.blocks.modules());
    let (count, ways) = (table.count, table.ways);
    let is_given = way == Way::Given && ways == 2;
    let exposures = exposures(fit, training, test);
    let held_out = Table::new(test, blocks, count);
    // What each block offers to a guess along each way: its strength, or only that which goes the other way.
    let offers = |table: &Table| {
        let back = |way: usize, block| {
            (0..count)
                .map(|other| table.weight(block, 1 - way, other))
                .sum::<f64>()
        };
        let offer = |way, block| {
            if is_given {
                back(way, block)
            } else {
                table.strengths[block]
            }
        };
        Vec::from_iter(
            (0..ways).map(|way| Vec::from_iter((0..count).map(|block| offer(way, block)))),
        )
    };
    let (trained, offered) = (offers(table), offers(&held_out));
    let reachable = |block| (0..count).filter(move |&other| table.allows(block, other));

    // For each block and way: ω towards each block, the strength in reach, and that strength times ω.
    let row = |block: usize, way: usize| {
        let reach = reachable(block)
            .map(|other| trained[way][other])
            .sum::<f64>()
            .max(f64::MIN_POSITIVE);
        let affinity = |other: usize| {
            let expected = match is_given {
                true => trained[1 - way][block] * trained[way][other] / reach,
                false => table.strengths[block] * table.chance(block, other),
            };
            let exposure = exposures[(block * ways + way) * count + other];
            table.smoothed(table.weight(block, way, other), exposure * expected)
        };
        let affinities = Vec::from_iter((0..count).map(affinity));
        let plain: f64 = reachable(block).map(|other| offered[way][other]).sum();
        let weighted: f64 = reachable(block)
            .map(|other| offered[way][other] * affinities[other])
            .sum();
        (affinities, plain, weighted)
    };
    let rows = Vec::from_iter((0..count * ways).map(|place| row(place / ways, place % ways)));

    let mut guesses = Vec::new();
    for (node, &block) in blocks.iter().enumerate() {
        let (block, ties) = (block as usize, test.ties_of(node));
        // A node cannot link to itself, so its own offer is taken out.
        let sums = |way: usize| {
            let own = ties
                .iter()
                .filter(|tie| table.allows(block, block) && (!is_given || tie.way as usize != way));
            let own: f64 = own.map(|tie| f64::from(tie.weight)).sum();
            let (affinities, plain, weighted) = &rows[block * ways + way];
            [plain - own, weighted - own * affinities[block]]
        };
        let mut sums = [sums(0), sums(ways - 1)];
        if !is_given {
            sums = [[0, 1].map(|which| sums[0][which] + sums[1][which]); 2];
        }
        for tie in ties {
            let [plain, weighted] = sums[tie.way as usize];
            let affinity =
                rows[block * ways + tie.way as usize].0[blocks[tie.neighbour as usize] as usize];
            // Both sums include this link's other end, whatever rounding has done to them.
            let weight = f64::from(tie.weight);
            guesses.push(Guess::new(
                weight,
                affinity * plain.max(weight) / weighted.max(affinity * weight),
            ));
        }
    }
    guesses
}

/// By block, way and other block: the sum of sᵢ · sⱼ over the pairs that training saw, relative to four fifths of Sᵣ · Sₛ.
fn exposures(fit: &Fit, training: &Graph, test: &Graph) -> Vec<f64> {
    let (table, blocks, strengths) = (&fit.table, fit.blocks.modules(), &training.strengths);
    let (count, ways) = (table.count, table.ways);
    let mut exposures = vec![1.0; count * ways * count];
    for (node, &block) in blocks.iter().enumerate() {
        let mut add = |way: usize, other: usize, factor: f64| {
            let (block, far) = (block as usize, blocks[other] as usize);
            let pairs = (table.strengths[block] * table.strengths[far]).max(f64::MIN_POSITIVE);
            exposures[(block * ways + way) * count + far] +=
                factor * strengths[node] * strengths[other] / pairs;
        };
        (0..ways).for_each(|way| add(way, node, -1.0));
        // Each pair counts as 1 so far. One with a training link was seen for sure, and so counts 5/4.
        for (graph, factor) in [(training, 0.25), (test, -1.0)] {
            graph
                .ties_of(node)
                .iter()
                .for_each(|tie| add(tie.way.into(), tie.neighbour as usize, factor));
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
            let ties = graph.ties_of(node).iter().map(|tie| {
                (
                    tie.weight,
                    logs.of(tie, fit.blocks.modules()).as_flattened(),
                )
            });
            ties.map(|(weight, logs)| f64::from(weight * (logs[b] - logs[a])))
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
            order.sort_by(|a, b| a.0.total_cmp(&b.0));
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
