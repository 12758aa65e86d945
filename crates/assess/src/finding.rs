//! One method's partition, with its support and borders.

use priormap_ami::{Normalizer, ami};
use priormap_detect::Detection;
use priormap_mapeq::Method;
use priormap_network::Fraction;
use priormap_network::sort::Sort;
use priormap_search::Solution;
use priormap_sweep::Interval;

use crate::conclusion::{BACKGROUND, Measured};
use crate::{Borders, Openness, Support};

/// One method's partition, with its support and borders.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The method.
    pub method: Method,
    /// Its partition of the whole network.
    pub solution: Solution,
    /// The same, with the flows behind it.
    pub detection: Detection,
    /// Its savings on held-out halves.
    pub held_out: Option<Interval>,
    /// The largest fraction of the observations that can go while half the samples keep modules.
    /// None without a prior, or without modules.
    pub margin: Option<Fraction>,
    /// How well the modules hold together. None if there is only one.
    pub support: Option<Support>,
    /// How open the modules' borders are. None if there is only one, and for blocks.
    pub borders: Option<Borders>,
    /// Whether its kind of model, modules or blocks, predicts better than the null model.
    pub(crate) beats_chance: bool,
    /// Whether the network has been found to have groups, or for blocks roles.
    pub(crate) is_confirmed: bool,
    /// For each module, its nodes that took part in the resamples.
    pub(crate) tested: Vec<usize>,
}

impl Finding {
    /// The AMI between two methods' partitions.
    pub fn agreement(&self, other: &Self) -> f64 {
        let [own, other] = [self, other].map(|finding| &finding.solution.partition);
        ami(own, other, Normalizer::Max)
    }

    /// Whether a module is supported: it [holds](Self::holds), and the network has groups, or for a block roles. A random
    /// network has modules that hold together too, and so has a continuum.
    pub fn supports(&self, module: usize) -> bool {
        self.is_confirmed && self.holds(module)
    }

    /// Whether a module holds together in the resamples, with [`Support::ENOUGH`].
    pub fn holds(&self, module: usize) -> bool {
        let score = self
            .support
            .as_ref()
            .and_then(|support| support.modules.get(module));
        score.is_some_and(|&score| score >= Support::ENOUGH)
    }

    /// Whether a module was resampled at all. Under `auto`, a small component is not.
    pub fn is_tested(&self, module: usize) -> bool {
        self.tested.get(module).is_some_and(|&nodes| nodes > 0)
    }

    /// A module's support, if it was [tested](Self::is_tested).
    pub fn module_support(&self, module: usize) -> Option<f64> {
        self.is_tested(module)
            .then_some(*self.support.as_ref()?.modules.get(module)?)
    }

    /// A module's openness, if it has been measured.
    pub fn openness(&self, module: usize) -> Option<Openness> {
        *self.borders.as_ref()?.modules.get(module)?
    }

    /// Whether a module stands apart: the network is significant, and the module [holds](Self::holds), has an openness below
    /// its limit, and has at most 85% of the strength. It can do so in a continuum too.
    pub fn stands_apart(&self, module: usize) -> bool {
        self.beats_chance
            && self.holds(module)
            && self.openness(module).is_some_and(Openness::is_gap)
            && self
                .borders
                .as_ref()
                .is_some_and(|borders| borders.shares[module] <= BACKGROUND)
    }

    /// The fraction of the strength that is in the largest module, if there are modules.
    pub fn largest_share(&self) -> Option<f64> {
        self.borders
            .as_ref()?
            .shares
            .iter()
            .copied()
            .reduce(f64::max)
    }

    /// What the verdict takes from these modules, if there are any with a border.
    pub(crate) fn measured(&self) -> Option<Measured> {
        Some(Measured {
            support: self.mean_support()?,
            largest_share: self.largest_share()?,
            openness: self.borders.as_ref()?.mean?,
        })
    }

    /// The mean support of the tested nodes that are in modules of two or more.
    pub fn mean_support(&self) -> Option<f64> {
        let modules = self.tested.iter().zip(&self.support.as_ref()?.modules);
        let mut counted = Vec::from_iter(modules.filter(|(size, _)| **size > 1));
        // In this order, not even the last bit depends on the nodes' names.
        counted.order_by(|a, b| a.0.cmp(b.0).then(a.1.total_cmp(b.1)));
        let nodes: usize = counted.iter().map(|(size, _)| *size).sum();
        let sum: f64 = counted
            .iter()
            .map(|&(&size, score)| size as f64 * score)
            .sum();
        Some(sum / nodes.max(1) as f64)
    }

    /// How many of its modules are [supported](Self::supports).
    pub fn supported_modules(&self) -> usize {
        (0..self.solution.partition.module_count())
            .filter(|&module| self.supports(module))
            .count()
    }
}
