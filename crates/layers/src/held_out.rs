//! How well modules predict hidden links, and whether some do so better than others.
//!
//! A fifth of the *pairs* are hidden at a time, each in all layers at once: a tie that lasts would otherwise
//! predict itself. Each hidden link is scored within its layer, by the bits of [`priormap_crossval`]. Those are
//! counted from that layer's own strengths, so uneven effort earns none.
//!
//! A pair is one piece of evidence, however many layers it is in. With dₚ the bits that one model saves on pair p
//! beyond another, the first model *leads* by
//!
//! ```text
//! z = Σ dₚ / √(Σ (dₚ − mean)²)
//! ```

use priormap_crossval::{Guess, KFold, best_theta, for_each_ratio};
use priormap_network::{Partition, parallel};
use priormap_search::{Effort, Search};
use priormap_subsample::stream;
use rand::{Rng, RngExt};

use crate::stack::{Sample, Stack};

/// The rounds stop once they have searched 500,000 links in all. It only bounds the time.
const LINKS_IN_ALL_ROUNDS: usize = 500_000;

pub(crate) struct HeldOut<'a> {
    stack: &'a Stack,
    seed: u64,
    rounds: Vec<Round>,
    /// For each pair, the number of rounds that hide it.
    times_hidden: Vec<u8>,
}

struct Round {
    training: Sample,
    test: Sample,
    /// The pair of each link of the test, layer after layer.
    pairs: Vec<u32>,
}

impl<'a> HeldOut<'a> {
    pub(crate) fn new(stack: &'a Stack, seed: u64) -> Self {
        let pairs = stack.pooled.links().len();
        let folds = KFold::deal(pairs, &mut stream(seed, &[&"pairs"]));
        let count = folds
            .rounds()
            .min(LINKS_IN_ALL_ROUNDS.div_ceil(stack.link_count()));
        let round = |round: usize| {
            let is_hidden = |pair: usize| folds.holds_out(round, pair);
            let all = stack.layers.iter().flat_map(|layer| &layer.pairs);
            Round {
                training: stack.sample(|pair| !is_hidden(pair)),
                test: stack.sample(is_hidden),
                pairs: all
                    .copied()
                    .filter(|&pair| is_hidden(pair as usize))
                    .collect(),
            }
        };
        let times = |pair| {
            (0..count)
                .filter(|&round| folds.holds_out(round, pair))
                .count() as u8
        };
        Self {
            stack,
            seed,
            rounds: (0..count).map(round).collect(),
            times_hidden: (0..pairs).map(times).collect(),
        }
    }

    /// For each coupling, the modules that each round finds without its hidden pairs.
    pub(crate) fn search(&self, resolution: f64, couplings: &[f64]) -> Vec<Vec<Partition>> {
        let search = |(number, round): (usize, &Round)| {
            let seed = stream(self.seed, &[&"round", &number]).next_u64();
            let search = Search::new(seed).with_effort(Effort::Rough).in_parallel();
            self.stack
                .modularity(&round.training, resolution, true)
                .maximize(&search, couplings)
        };
        let by_round = parallel::map(true, self.rounds.iter().enumerate(), search);
        let mut by_coupling = vec![Vec::new(); couplings.len()];
        for found in by_round {
            by_coupling
                .iter_mut()
                .zip(found)
                .for_each(|(rounds, partition)| rounds.push(partition));
        }
        by_coupling
    }

    /// For each pair, the weighted bits that the modules of the rounds save on its links.
    pub(crate) fn savings(&self, found: &[Partition]) -> Vec<f64> {
        let (mut guesses, mut weights) = (Vec::new(), Vec::new());
        for (round, partition) in self.rounds.iter().zip(found) {
            for (layer, links) in self.stack.layers.iter().zip(&round.test.layers) {
                for_each_ratio(
                    links,
                    layer.types.as_ref(),
                    &layer.part_of(partition),
                    |weight, ratio| {
                        guesses.push(Guess::new(weight, ratio.unwrap_or(1.0)));
                        weights.push(weight);
                    },
                );
            }
        }
        let theta = best_theta(&guesses);
        let mut savings = vec![0.0; self.times_hidden.len()];
        let pairs_of_ends = self
            .rounds
            .iter()
            .flat_map(|round| &round.pairs)
            .flat_map(|&pair| [pair as usize; 2]);
        for ((pair, guess), weight) in pairs_of_ends.zip(guesses).zip(weights) {
            savings[pair] +=
                weight * guess.bits(theta) / (2.0 * f64::from(self.times_hidden[pair]));
        }
        savings
    }

    /// The values of the pairs that have been hidden.
    fn of_hidden(
        &self,
        values: impl Iterator<Item = f64> + Clone,
    ) -> impl Iterator<Item = f64> + Clone {
        values
            .zip(&self.times_hidden)
            .filter(|(_, times)| **times > 0)
            .map(|(value, _)| value)
    }

    /// The savings in all, with the pairs' weights scaled to add up to their effective number, (Σw)² / Σw².
    pub(crate) fn bits(&self, savings: &[f64]) -> f64 {
        let weights = self.of_hidden(self.stack.pooled.links().iter().map(|link| link.weight));
        let squares: f64 = weights.clone().map(|weight| weight * weight).sum();
        savings.iter().sum::<f64>().max(0.0) * weights.sum::<f64>() / squares.max(f64::MIN_POSITIVE)
    }

    /// The z by which some savings lead others.
    pub(crate) fn lead(&self, savings: &[f64], others: &[f64]) -> f64 {
        let gains = self.of_hidden(savings.iter().zip(others).map(|(own, other)| own - other));
        let total: f64 = gains.clone().sum();
        let mean = total / gains.clone().count().max(1) as f64;
        let squares: f64 = gains.map(|gain| (gain - mean) * (gain - mean)).sum();
        if squares > 0.0 {
            total / squares.sqrt()
        } else {
            0.0
        }
    }

    /// The same modules at the wrong times. Each layer gets those of another, drawn at random.
    pub(crate) fn mistimed(&self, found: &[Partition]) -> Vec<Partition> {
        let Stack {
            layers, by_node, ..
        } = self.stack;
        let (members, by_layer) = (by_node.members(), self.stack.by_layer());
        let states_of: Vec<&[u32]> = members.iter().collect();
        let mut rng = stream(self.seed, &[&"mistimed"]);
        let mistimed = |partition: &Partition| {
            let mut modules = Vec::with_capacity(partition.node_count());
            for (number, layer) in layers.iter().enumerate() {
                let other = (number + rng.random_range(1..layers.len())) % layers.len();
                // A node that is absent there has the module of its next state, or else of its last.
                let module = |state: usize| {
                    let states = states_of[by_node.module_of(state)];
                    let place =
                        states.partition_point(|&own| by_layer.module_of(own as usize) < other);
                    partition.modules()[states[place.min(states.len() - 1)] as usize]
                };
                modules.extend(layer.states.clone().map(module));
            }
            Partition::new(modules)
        };
        found.iter().map(mistimed).collect()
    }

    /// The entropy of the modules' shares of a layer's weight, as a mean over the layers and the rounds.
    pub(crate) fn entropy(&self, found: &[Partition]) -> f64 {
        let mut sum = 0.0;
        for layer in &self.stack.layers {
            let (strengths, total) = (
                layer.network.strengths(),
                2.0 * layer.network.total_weight(),
            );
            for part in found.iter().map(|partition| layer.part_of(partition)) {
                let mut masses = vec![0.0; part.module_count()];
                (0..strengths.len())
                    .for_each(|state| masses[part.module_of(state)] += strengths[state]);
                sum += masses
                    .iter()
                    .map(|mass| mass * libm::log2(total / mass))
                    .sum::<f64>();
            }
        }
        sum / (2.0 * self.stack.pooled.total_weight() * found.len() as f64)
    }
}
