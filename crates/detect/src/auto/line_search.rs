//! Cross-validated line search over a model's scale parameter.
//!
//! The grid points ([`Rung`]) of a scale path ([`Ladder`]) are a factor of √2 apart. The held-out gain is 0 for one
//! module and for singletons, with a peak between. The search extends the path in both directions until it is well past
//! the peak, or the partitions are trivial. Points are compared by their [penalised gain](penalised), which prefers the
//! coarser of two that predict equally well.

use std::ops::RangeInclusive;

use priormap_crossval::{Guess, TestLinks, penalised};
use priormap_mapeq::FlowError;
use priormap_network::sort::Sort;
use priormap_network::{Network, parallel};
use priormap_subsample::stream;
use rand::Rng;

use super::choice::{Ladder, Rung};
use super::job::Job;
use crate::Options;
use crate::count::weight_shares;

/// A gain is precise if its standard error is below 10% of it. A round number.
const PRECISE: f64 = 0.1;

/// A path ends 32 steps from the default scale, a factor of 65,536.
const MAX_STEP: i32 = 32;

/// A wide search ends where the penalised gain has fallen to half its peak.
const WIDE_FALL: f64 = 0.5;

/// A narrow one ends at 97%, which is about two standard errors on a network of thousands of links.
const NARROW_FALL: f64 = 0.97;

/// The stopping rule of a line search.
#[derive(Clone, Copy)]
pub(super) enum Extent {
    /// Far enough to find a second peak and the coarse and fine scales. An insignificant peak may be noise, and does not end the search.
    Wide { bits_needed: f64 },
    /// Only until it is past the nearest peak.
    Narrow,
}

/// A line search, with its training and test links.
pub(super) struct LineSearch<'a> {
    /// The model at its usual scale.
    pub(super) model: Options,
    /// The training network of each split.
    pub(super) training: &'a [Network],
    pub(super) job: Job<'a>,
    pub(super) test: &'a TestLinks<'a>,
    pub(super) extent: Extent,
    /// Called after each grid point.
    pub(super) tick: &'a (dyn Fn() + Sync),
}

/// The result of one split.
struct Round {
    guesses: Vec<Guess>,
    modules: usize,
    entropy: f64,
}

impl Rung {
    pub(super) fn penalised_score(&self) -> f64 {
        penalised(self.bits, self.entropy)
    }
}

impl Ladder {
    /// The grid point with the highest penalised gain.
    pub(super) fn best(&self) -> &Rung {
        self.highest(Rung::penalised_score)
    }

    /// Whether the peak's gain is precise.
    pub(super) fn is_precise(&self) -> bool {
        self.peak().error < PRECISE * self.peak().bits
    }

    /// The grid point with the highest gain.
    pub(super) fn peak(&self) -> &Rung {
        self.highest(|point| point.bits)
    }

    /// The grid point that maximises `measure`. Ties go to the coarsest.
    fn highest(&self, measure: impl Fn(&Rung) -> f64) -> &Rung {
        let finest_first = self.rungs.iter().rev();
        finest_first
            .max_by(|a, b| measure(a).total_cmp(&measure(b)))
            .expect("a ladder has a rung")
    }
}

impl LineSearch<'_> {
    /// Searches in both directions from a grid point.
    pub(super) fn run(&self, start: i32) -> Result<Ladder, FlowError> {
        let mut path = Ladder {
            rungs: self.evaluate(&[start - self.stride(), start])?,
        };
        let bounds = self.trivial_counts();
        loop {
            let steps = self.next_steps(&path, &bounds);
            if steps.is_empty() {
                return Ok(path);
            }
            path.rungs.extend(self.evaluate(&steps)?);
            path.rungs.order_by_key(|point| point.step);
        }
    }

    /// The numbers of modules at which partitions become trivial: one for each component, and one
    /// for every two nodes.
    fn trivial_counts(&self) -> RangeInclusive<f64> {
        let mut components = 0;
        let mut nodes = 0;
        for training in self.training {
            let isolated = training.isolated_count();
            components += training.pieces().module_count() - isolated;
            nodes += training.node_count() - isolated;
        }
        let rounds = self.training.len() as f64;
        components as f64 / rounds..=nodes as f64 / rounds / 2.0
    }

    /// The next grid points, beyond either end of the path.
    fn next_steps(&self, path: &Ladder, bounds: &RangeInclusive<f64>) -> Vec<i32> {
        let best = path.best();
        let has_fallen = |end: &Rung| match self.extent {
            Extent::Wide { bits_needed } => {
                path.peak().bits >= bits_needed
                    && end.penalised_score() < WIDE_FALL * best.penalised_score()
            }
            Extent::Narrow => end.penalised_score() <= NARROW_FALL * best.penalised_score(),
        };
        let coarsest = &path.rungs[0];
        let finest = &path.rungs[path.rungs.len() - 1];

        let mut directions = Vec::new();
        if !has_fallen(coarsest) && coarsest.modules > *bounds.start() {
            directions.push((coarsest.step, -1));
        }
        if !has_fallen(finest) && finest.modules < *bounds.end() {
            directions.push((finest.step, 1));
        }
        let beyond = directions
            .into_iter()
            .map(|(end, sign)| end + sign * self.stride());
        let steps: Vec<i32> = beyond.filter(|step| step.abs() <= MAX_STEP).collect();
        if !steps.is_empty() {
            return steps;
        }
        // Bisect the gaps beside the best point, until its neighbours are one step away.
        let best = best.step;
        let gaps = path
            .rungs
            .windows(2)
            .map(|pair| [pair[0].step, pair[1].step]);
        gaps.filter(|gap| gap.contains(&best) && gap[1] - gap[0] > 1)
            .map(|gap| (gap[0] + gap[1]) / 2)
            .collect()
    }

    fn stride(&self) -> i32 {
        match self.extent {
            Extent::Wide { .. } => self.job.budget.stride,
            Extent::Narrow => 1,
        }
    }

    /// Evaluates the model at these grid points.
    fn evaluate(&self, steps: &[i32]) -> Result<Vec<Rung>, FlowError> {
        // Threads are better spent on whole searches, if there are enough of those.
        let threaded = self.job.asked.parallel;
        let parallel = threaded && steps.len() * self.training.len() < rayon::current_num_threads();
        let point = |&step: &i32| {
            let options = self.model.at_step(step).expect("MAX_STEP is within range");
            let mut guide = options;
            (guide.parallel, guide.effort) = (parallel, self.job.budget.guide);
            let rounds = parallel::map(threaded, 0..self.training.len(), |number| {
                self.round(&guide, number)
            });
            let rounds = rounds.into_iter().collect::<Result<_, _>>()?;
            (self.tick)();
            Ok(self.summarise(options, step, rounds))
        };
        parallel::map(threaded, steps, point).into_iter().collect()
    }

    fn round(&self, options: &Options, number: usize) -> Result<Round, FlowError> {
        let training = &self.training[number];
        let seed = stream(self.job.seed, &[&"round", &number]).next_u64();
        let partition = options.optimize(self.job.evidence.with_links(training), seed)?;
        let mut shares = weight_shares(training, &partition);
        shares.retain(|&share| share > 0.0);
        Ok(Round {
            guesses: self.test.guesses(number, &partition),
            modules: shares.len(),
            entropy: entropy(&shares),
        })
    }

    fn summarise(&self, options: Options, step: i32, rounds: Vec<Round>) -> Rung {
        let mean = |of: fn(&Round) -> f64| rounds.iter().map(of).sum::<f64>() / rounds.len() as f64;
        let modules = mean(|round| round.modules as f64);
        let entropy = mean(|round| round.entropy);
        let guesses: Vec<Guess> = rounds.into_iter().flat_map(|round| round.guesses).collect();
        let score = self.test.score(&guesses);
        Rung {
            options,
            bits: score.bits,
            modules,
            won: false,
            error: score.error,
            entropy,
            step,
        }
    }
}

/// The entropy of these shares, in bits.
pub(super) fn entropy(shares: &[f64]) -> f64 {
    shares
        .iter()
        .filter(|&&share| share > 0.0)
        .map(|&share| -share * libm::log2(share))
        .sum()
}
