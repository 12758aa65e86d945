//! Cluster-wise stability under subsampling (Hennig 2007), with sequential stopping.
//!
//! Each resample removes 20% of the links and gets a full, independent search. A warm start would inflate the support,
//! and a rough search would lower it. Links are removed whole, because removing units of weight would never perturb a
//! heavy link and would depend on the unit.
//!
//! A module *recurs* in a resample if some module there has a Jaccard index above ½ with it; at most one can. A
//! module's support is the fraction of resamples in which it recurs, and a node's is the fraction in which its module
//! recurs and contains it. Isolated nodes and singleton modules have no support.
//!
//! Resampling stops once every module's count is 2.5 standard errors from that of a support of 0.75: after 20
//! resamples, all 20 or at most 10. At least two fifths of the resamples are drawn.
//!
//! A prior is weakened in proportion to the links removed. Otherwise a network near its detectability limit would
//! collapse to one module in every resample.

use std::num::NonZeroU32;

use priormap_detect::{Core, Detector, Evidence, Options};
use priormap_mapeq::Strength;
use priormap_network::sort::Sort;
use priormap_network::{Fraction, Partition};
use priormap_subsample::{Observations, Unit, stream};
use rand::Rng;
use rayon::prelude::*;

use crate::AssessError;

/// A module whose support is 0.75 is 2.5 standard errors above that about once in 300 looks.
const DECIDED: f64 = 2.5;

/// The counts are looked at after each fifth of the resamples, from the second on. A fifth is at least 10.
const LOOKS: u32 = 5;
const LEAST_BETWEEN_LOOKS: u32 = 10;

/// Scores from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Support {
    /// For each module.
    pub modules: Vec<f64>,
    /// For each node.
    pub nodes: Vec<f64>,
    /// For each node, the other module that it is most often found with, if it ever is.
    pub otherwise: Vec<Option<u32>>,
    /// The resamples that were drawn.
    pub resamples: u32,
}

impl Support {
    /// The fraction of the links that a resample lacks. It is what `auto` holds out, so the scale that
    /// it chose suits a resample too.
    pub const REMOVED: Fraction = Fraction::percent(20);

    /// A module or node with this score or more holds together. It is a round number, and was not
    /// fitted.
    pub const ENOUGH: f64 = 0.75;

    /// Resamples the network, and searches each resample with the `options` that gave `partition`.
    pub(crate) fn measure(
        evidence: Evidence,
        partition: &Partition,
        options: Options,
        seed: u64,
        resamples: NonZeroU32,
        tick: &(dyn Fn() + Sync),
    ) -> Result<Self, AssessError> {
        let links = Observations::new(evidence.network, Unit::Links)?;
        let unlinked = evidence.network.unlinked();
        let zeros = || Self {
            modules: vec![0.0; partition.module_count()],
            nodes: vec![0.0; partition.node_count()],
            otherwise: Vec::new(),
            resamples: 0,
        };
        let resample = |number: u32| {
            let mut rng = stream(seed, &[&"resample", &number]);
            let sample = links.thin(Self::REMOVED, &mut rng);
            let kept = sample.links().len() as f64 / links.count() as f64;
            let mut detector = options;
            detector.strength =
                Strength::new(kept * detector.strength.get()).unwrap_or(detector.strength);
            (detector.parallel, detector.is_repeat) = (false, true);
            let seed = rng.next_u64();
            // One trial finds most modules, but only the usual search may say that there are none.
            detector.trials = NonZeroU32::MIN;
            let mut found = detector.detect(evidence.with_links(&sample), seed)?;
            if found.module_count() < 2 {
                detector.trials = Options::DEFAULT_TRIALS;
                found = detector.detect(evidence.with_links(&sample), seed)?;
            }
            tick();
            let (mut counts, mut defectors) = (zeros(), Vec::new());
            if found.module_count() > 1 {
                counts.mark_recurrences(partition, found.partition(), &unlinked);
                defectors = defectors_in(partition, found.partition());
            }
            Ok::<_, AssessError>((counts, defectors))
        };
        // The counts are whole numbers, so the order in which they are added cannot matter.
        let add = |(sum, mut defectors): (Self, Vec<_>), (counts, more)| {
            defectors.extend(more);
            (sum.plus(&counts), defectors)
        };
        let (mut support, mut defectors) = (zeros(), Vec::new());
        let (most, between) = (
            resamples.get(),
            LEAST_BETWEEN_LOOKS.max(resamples.get() / LOOKS),
        );
        while support.resamples < most && !support.is_decided() {
            let drawn = (support.resamples.max(between) + between).min(most);
            let more = (support.resamples..drawn).into_par_iter().map(resample);
            let more = more.try_reduce(|| (zeros(), Vec::new()), |a, b| Ok(add(a, b)))?;
            (support, defectors) = add((support, defectors), more);
            support.resamples = drawn;
        }
        (support.resamples..most).for_each(|_| tick());
        defectors.retain(|defector| !unlinked[defector[0] as usize]);
        defectors.sort_unstable();
        support.otherwise = vec![None; partition.node_count()];
        for of_node in defectors.chunk_by(|a, b| a[0] == b[0]) {
            support.otherwise[of_node[0][0] as usize] = mode(of_node).map(|defector| defector[1]);
        }
        for count in support.modules.iter_mut().chain(&mut support.nodes) {
            *count /= f64::from(support.resamples);
        }
        Ok(support)
    }

    /// The same scores on the whole network, given the `core` that they were measured in. All outside it get 0.
    pub(crate) fn extended(self, core: &Core, whole: &Partition) -> Self {
        let mut extended = Self {
            modules: vec![0.0; whole.module_count()],
            nodes: vec![0.0; whole.node_count()],
            otherwise: vec![None; whole.node_count()],
            resamples: self.resamples,
        };
        let numbers = core.module_numbers(whole);
        for (&number, score) in numbers.iter().zip(self.modules) {
            extended.modules[number] = score;
        }
        for (place, &node) in core.nodes().iter().enumerate() {
            extended.nodes[node] = self.nodes[place];
            extended.otherwise[node] =
                self.otherwise[place].map(|module| numbers[module as usize] as u32);
        }
        extended
    }

    /// Whether more resamples would hardly take any module across [`ENOUGH`](Self::ENOUGH). The scores are still counts.
    fn is_decided(&self) -> bool {
        let expected = Self::ENOUGH * f64::from(self.resamples);
        let margin = DECIDED * (expected * (1.0 - Self::ENOUGH)).sqrt();
        self.modules
            .iter()
            .all(|count| (count - expected).abs() > margin)
    }

    fn plus(mut self, other: &Self) -> Self {
        let sums = self.modules.iter_mut().chain(&mut self.nodes);
        for (sum, more) in sums.zip(other.modules.iter().chain(&other.nodes)) {
            *sum += more;
        }
        self
    }

    /// Gives 1 to each module of `partition` that recurs in `other`, and to its nodes there.
    fn mark_recurrences(&mut self, partition: &Partition, other: &Partition, unlinked: &[bool]) {
        let [own, other] = [partition, other].map(|partition| partition.with_alone(unlinked));
        for (node, shared) in own.recurrences(&other).into_iter().enumerate() {
            if shared > 1 {
                self.modules[partition.module_of(node)] = 1.0;
                self.nodes[node] = 1.0;
            }
        }
    }
}

/// The most frequent of some sorted values, and on a tie the first.
fn mode<T: Copy + PartialEq>(sorted: &[T]) -> Option<T> {
    sorted
        .chunk_by(|a, b| a == b)
        .rev()
        .max_by_key(|run| run.len())
        .map(|run| run[0])
}

/// Each node that `other` puts with nodes that are mostly of another module of `partition`, and that module.
fn defectors_in(partition: &Partition, other: &Partition) -> Vec<[u32; 2]> {
    let mut defectors = Vec::new();
    for nodes in other.members().iter() {
        let module_of = |node: &u32| partition.modules()[*node as usize];
        let mut modules = Vec::from_iter(nodes.iter().map(module_of));
        modules.order();
        let host = mode(&modules).expect("a module has a node");
        let guests = nodes.iter().filter(|node| module_of(node) != host);
        defectors.extend(guests.map(|&node| [node, host]));
    }
    defectors
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_module_recurs_when_more_than_half_of_its_linked_nodes_are_shared() {
        let [partition, other] =
            ["aaaabbbbcdd", "xxxyyyzzuvv"].map(|keys| Partition::from_keys(keys.chars()));
        let unlinked: Vec<bool> = (0..11).map(|node| node > 8).collect();
        let mut support = Support {
            modules: vec![0.0; 4],
            nodes: vec![0.0; 11],
            otherwise: Vec::new(),
            resamples: 1,
        };
        support.mark_recurrences(&partition, &other, &unlinked);
        assert_eq!(support.modules, [1.0, 0.0, 0.0, 0.0]);
        assert_eq!(support.nodes, [[1.0; 3].as_slice(), &[0.0; 8]].concat());
    }

    #[test]
    fn twenty_resamples_decide_a_module_that_recurs_in_all_or_in_half() {
        let is_decided = |resamples, count: u32| {
            let (modules, nodes, otherwise) = (vec![0.0, count.into()], Vec::new(), Vec::new());
            Support {
                modules,
                nodes,
                otherwise,
                resamples,
            }
            .is_decided()
        };
        let open = Vec::from_iter((0..=20).filter(|&count| !is_decided(20, count)));
        assert_eq!(open, Vec::from_iter(11..=19));
        assert!(!is_decided(0, 0));
    }

    #[test]
    fn a_stray_is_given_the_module_of_its_new_companions() {
        let [own, other] = ["aaabbbcc", "xxyyyyzw"].map(|keys| Partition::from_keys(keys.chars()));
        assert_eq!(defectors_in(&own, &other), [[2, 1]]);
    }
}
