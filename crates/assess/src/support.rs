//! How often modules hold together when the links are resampled.
//!
//! Each resample drops a fifth of the links, and is searched afresh and in full. A start from the answer would inflate the
//! support, and a rough search would lower it. Links go whole: dropping units
//! of weight would never shake a heavy link, and would make the result depend on the unit.
//!
//! A module *recurs* in a resample if some module there shares more than half of their joint nodes
//! (Jaccard index > ½); there can be only one such. A module's support is the share of the resamples
//! in which it recurs, and a node's the share in which its module recurs with the node in it.
//!
//! A node without a link to another says nothing about communities, wherever a prior puts it. It is
//! left out of the comparison, and has no support. Nor has a module of one node.
//!
//! The resampling ends early once every module is *settled*: its count is 2.5 standard errors from what a support of 0.75
//! would give. With 20 resamples, that is all 20, or at most 10. At least two fifths of the resamples are drawn.
//!
//! A prior is weakened in step with the links that a resample loses. Otherwise a network near its
//! limit would fall into one module every time, and all its nodes would look equally doubtful.

use std::num::NonZeroU32;

use priormap_detect::{Core, Detector, Evidence, Options};
use priormap_mapeq::Strength;
use priormap_network::{Fraction, Partition};
use priormap_subsample::{Observations, Unit, stream};
use rand::Rng;
use rayon::prelude::*;

use crate::AssessError;

/// A module whose support is 0.75 is 2.5 standard errors above that about once in 300 looks.
const SETTLED: f64 = 2.5;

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
    /// The share of the links that a resample lacks. It is what `auto` holds out, so the scale that
    /// it chose suits a resample too.
    pub const REMOVED: Fraction = Fraction::percent(20);

    /// A module or node with this score or more holds together. It is a round share, and was not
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
            let (mut counts, mut strays) = (zeros(), Vec::new());
            if found.module_count() > 1 {
                counts.mark_recurrences(partition, found.partition(), &unlinked);
                strays = strays_in(partition, found.partition());
            }
            Ok::<_, AssessError>((counts, strays))
        };
        // The counts are whole numbers, so the order in which they are added cannot matter.
        let add = |(sum, mut strays): (Self, Vec<_>), (counts, more)| {
            strays.extend(more);
            (sum.plus(&counts), strays)
        };
        let (mut support, mut strays) = (zeros(), Vec::new());
        let (most, between) = (
            resamples.get(),
            LEAST_BETWEEN_LOOKS.max(resamples.get() / LOOKS),
        );
        while support.resamples < most && !support.is_settled() {
            let drawn = (support.resamples.max(between) + between).min(most);
            let more = (support.resamples..drawn).into_par_iter().map(resample);
            let more = more.try_reduce(|| (zeros(), Vec::new()), |a, b| Ok(add(a, b)))?;
            (support, strays) = add((support, strays), more);
            support.resamples = drawn;
        }
        (support.resamples..most).for_each(|_| tick());
        strays.retain(|stray| !unlinked[stray[0] as usize]);
        strays.sort_unstable();
        support.otherwise = vec![None; partition.node_count()];
        for of_node in strays.chunk_by(|a, b| a[0] == b[0]) {
            support.otherwise[of_node[0][0] as usize] = commonest(of_node).map(|stray| stray[1]);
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
    fn is_settled(&self) -> bool {
        let expected = Self::ENOUGH * f64::from(self.resamples);
        let margin = SETTLED * (expected * (1.0 - Self::ENOUGH)).sqrt();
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
        let [own_sizes, other_sizes] = [&own, &other].map(Partition::sizes);
        for shared in own.intersection(&other).members().iter() {
            let first = shared[0] as usize;
            let joint = own_sizes[own.module_of(first)] + other_sizes[other.module_of(first)]
                - shared.len();
            if shared.len() > 1 && 2 * shared.len() > joint {
                self.modules[partition.module_of(first)] = 1.0;
                for &node in shared {
                    self.nodes[node as usize] = 1.0;
                }
            }
        }
    }
}

/// The commonest of some sorted values, and of equals the first.
fn commonest<T: Copy + PartialEq>(sorted: &[T]) -> Option<T> {
    sorted
        .chunk_by(|a, b| a == b)
        .rev()
        .max_by_key(|run| run.len())
        .map(|run| run[0])
}

/// Each node that `other` puts with nodes that are mostly of another module of `partition`, and that module.
fn strays_in(partition: &Partition, other: &Partition) -> Vec<[u32; 2]> {
    let mut strays = Vec::new();
    for nodes in other.members().iter() {
        let module_of = |node: &u32| partition.modules()[*node as usize];
        let mut modules = Vec::from_iter(nodes.iter().map(module_of));
        modules.sort_unstable();
        let host = commonest(&modules).expect("a module has a node");
        let guests = nodes.iter().filter(|node| module_of(node) != host);
        strays.extend(guests.map(|&node| [node, host]));
    }
    strays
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
    fn twenty_resamples_settle_a_module_that_recurs_in_all_or_in_half() {
        let is_settled = |resamples, count: u32| {
            let (modules, nodes, otherwise) = (vec![0.0, count.into()], Vec::new(), Vec::new());
            Support {
                modules,
                nodes,
                otherwise,
                resamples,
            }
            .is_settled()
        };
        let open = Vec::from_iter((0..=20).filter(|&count| !is_settled(20, count)));
        assert_eq!(open, Vec::from_iter(11..=19));
        assert!(!is_settled(0, 0));
    }

    #[test]
    fn a_stray_is_given_the_module_of_its_new_companions() {
        let [own, other] = ["aaabbbcc", "xxyyyyzw"].map(|keys| Partition::from_keys(keys.chars()));
        assert_eq!(strays_in(&own, &other), [[2, 1]]);
    }
}
