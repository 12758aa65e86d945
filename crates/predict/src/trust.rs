//! Evaluation on held-out links: AUC and hits among the top-ranked pairs.

use priormap_network::sort::Sort;

use crate::features::Features;
use crate::graph::Pair;
use crate::logistic::Model;
use crate::ranking::{Scored, keep_best};

/// The first 100 suggestions are checked, or as many as there are held-out links.
const FIRST: usize = 100;

/// The model is beyond the degrees if it gains max(0.01, 2 standard errors) in AUC over them.
const LEAST_GAIN: f64 = 0.01;

/// The evaluation on held-out links. The AUC is the probability that one of them outranks a random non-link.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trust {
    /// How many links were held out.
    pub hidden: usize,
    /// The number of splits. The three AUCs are means over all splits, and the other values are from the first.
    pub checks: usize,
    /// The AUC of the scores. Chance has 0.5.
    pub auc: f64,
    /// The AUC of resource allocation, or between two sides of its form for three steps.
    pub auc_of_index: f64,
    /// The AUC of a model of the degrees alone.
    pub auc_of_degrees: f64,
    /// Whether the scores are clearly better than that.
    pub is_beyond_degrees: bool,
    /// The gain in AUC over that model in the first split.
    pub gain: f64,
    /// The gain that it must exceed: 0.01, or two standard errors if that is more.
    pub gain_needed: f64,
    /// How many of the first suggestions were checked.
    pub first: usize,
    /// How many of those were held-out links.
    pub right: usize,
    /// The same for resource allocation.
    pub right_by_index: usize,
    /// The mean for random pairs.
    pub right_by_chance: f64,
}

impl Trust {
    /// Takes the AUCs of another check into the means.
    pub(crate) fn add(&mut self, other: &Self) {
        self.checks += 1;
        let means = [
            &mut self.auc,
            &mut self.auc_of_index,
            &mut self.auc_of_degrees,
        ];
        for (mean, more) in
            means
                .into_iter()
                .zip([other.auc, other.auc_of_index, other.auc_of_degrees])
        {
            *mean += (more - *mean) / self.checks as f64;
        }
    }

    /// `models` are the full model and that of the degrees alone. `hidden` is sorted.
    pub(crate) fn measure(
        features: &Features,
        models: [&Model; 2],
        hidden: &[Pair],
        unlinked: &[Pair],
        candidates: Vec<Scored>,
    ) -> Self {
        let [links, others] = [
            &hidden
                .iter()
                .copied()
                .step_by(hidden.len().div_ceil(unlinked.len()))
                .collect::<Vec<_>>()[..],
            unlinked,
        ]
        .map(|pairs| {
            features.map(pairs, |pair, sums| {
                let row = features.of(pair, sums);
                [
                    models[0].score(&row),
                    models[1].score(&row),
                    features.index(sums).into(),
                ]
            })
        });
        let ranks = [0, 1, 2].map(|which| {
            outranked(
                links.iter().map(|scores| scores[which]),
                others.iter().map(|scores| scores[which]).collect(),
            )
        });
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let [auc, auc_of_degrees, auc_of_index] = ranks.each_ref().map(|ranks| mean(ranks));
        let gain = auc - auc_of_degrees;
        let squares: Vec<f64> = ranks[0]
            .iter()
            .zip(&ranks[1])
            .map(|(all, degrees)| (all - degrees - gain) * (all - degrees - gain))
            .collect();

        let gain_needed = LEAST_GAIN.max(2.0 * (mean(&squares) / squares.len() as f64).sqrt());

        let first = FIRST.min(hidden.len());
        let right = |key| {
            let mut best = candidates.clone();
            keep_best(&mut best, first, key);
            best.iter()
                .filter(|best| hidden.binary_search(&best.pair).is_ok())
                .count()
        };
        Self {
            hidden: hidden.len(),
            checks: 1,
            auc,
            auc_of_index,
            auc_of_degrees,
            is_beyond_degrees: gain > gain_needed,
            gain,
            gain_needed,
            first,
            right: right(|scored| scored.score),
            right_by_index: right(|scored| scored.index),
            right_by_chance: (first * hidden.len()) as f64 / features.graph.unlinked_count() as f64,
        }
    }
}

/// For each score, the fraction of the `others` that it outranks. A tie counts half.
fn outranked(scores: impl Iterator<Item = f64>, mut others: Vec<f64>) -> Vec<f64> {
    others.order_by(f64::total_cmp);
    let share = |score: f64| {
        let ends = others.partition_point(|&other| other < score)
            + others.partition_point(|&other| other <= score);
        ends as f64 / (2 * others.len()) as f64
    };
    scores.map(share).collect()
}

#[test]
fn ties_count_half() {
    assert_eq!(
        outranked([0.0, 2.0, 9.0].into_iter(), vec![3.0, 2.0, 1.0, 2.0]),
        [0.0, 0.5, 1.0]
    );
}
