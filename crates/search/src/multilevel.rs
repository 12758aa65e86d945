//! Recursive multilevel search for the hierarchical map equation.
//!
//! Every step is a two-level search within one codebook, as derived in `codebook.rs`:
//!
//! 1. Partition the nodes.
//! 2. Add supermodules, level by level, while that shortens the codelength.
//! 3. Keep the top level, and recurse into each of its modules, starting from the partition of step 1.
//! 4. Dissolve each module whose submodules are cheaper directly in its parent.
//!
//! A module's interior does not affect the rest of the tree, so the gains of step 3 are additive and its searches run
//! in parallel. The recursion ends because a module has fewer nodes than its parent.

use priormap_network::sort::Sort;
use priormap_network::{Hierarchy, Partition, parallel};

use crate::accumulator::Accumulator;
use crate::codebook::{LEAST_RATE, Subgraphs, rate_of};
use crate::level::Graph;
use crate::modules::Modules;
use crate::renumber::picked;
use crate::trial::{Candidate, Trial};
use crate::tuning::{ANY_SAVING, LEAST_TO_DIVIDE, MAX_DEPTH, SUPER_LEVEL_TRIALS, WITHIN_REACH};

/// A subtree: the partition of one codebook's nodes, each module of which may be subdivided.
pub(crate) struct Subtree {
    modules: Partition,
    subgraphs: Vec<Option<Subtree>>,
    /// Whether each module has been replaced by its submodules.
    dissolved: Vec<bool>,
    /// Each module's entering flow, its exiting flow, and the rate to which its inside is scaled.
    borders: Vec<[f64; 3]>,
    /// The rate of the index codebook.
    index_rate: f64,
    /// By how much the codelength exceeds that without these modules.
    pub(crate) excess: f64,
    /// The nodes of all the searches that it took, also of those that led to longer trees.
    pub(crate) work: usize,
}

impl Subtree {
    /// The shorter of two trees on the same nodes.
    pub(crate) fn or_shorter(self, other: Self) -> Self {
        let work = self.work + other.work;
        let shorter = if other.excess < self.excess {
            other
        } else {
            self
        };
        Self { work, ..shorter }
    }

    /// The modules that hold the nodes themselves.
    pub(crate) fn finest(&self) -> Partition {
        Partition::new(self.leaves().0)
    }

    /// The tree of these nodes, in this order.
    pub(crate) fn hierarchy(&self, nodes: impl Iterator<Item = u32>) -> Hierarchy {
        let (leaf_of, paths) = self.leaves();
        let path = |node: u32| &paths[leaf_of[node as usize] as usize][..];
        Hierarchy::from_paths(&nodes.map(path).collect::<Vec<_>>())
    }

    /// The undivided module of each node, and the path from the top to each such module.
    fn leaves(&self) -> (Vec<u32>, Vec<Vec<u32>>) {
        let nodes: Vec<u32> = (0..self.modules.node_count() as u32).collect();
        let (mut leaf_of, mut paths) = (vec![0; nodes.len()], Vec::new());
        self.find_leaves(&nodes, &[], &mut leaf_of, &mut paths);
        (leaf_of, paths)
    }

    fn find_leaves(
        &self,
        nodes: &[u32],
        above: &[u32],
        leaf_of: &mut [u32],
        paths: &mut Vec<Vec<u32>>,
    ) {
        for (module, members) in self.modules.members().iter().enumerate() {
            let members: Vec<u32> = members.iter().map(|&place| nodes[place as usize]).collect();
            let mut path = above.to_vec();
            if !self.dissolved[module] {
                // No sibling has the same first leaf.
                path.push(paths.len() as u32);
            }
            if let Some(inside) = &self.subgraphs[module] {
                inside.find_leaves(&members, &path, leaf_of, paths);
            } else {
                members
                    .iter()
                    .for_each(|&node| leaf_of[node as usize] = paths.len() as u32);
                paths.push(path);
            }
        }
    }
}

/// Where in the tree a search is, which fixes its random choices.
#[derive(Clone, Copy)]
pub(crate) struct TreeSearch {
    pub(crate) seed: u64,
    pub(crate) stream: u64,
    pub(crate) parallel: bool,
    pub(crate) depth: usize,
    /// A *thorough* search descends from the lower levels that it rose to as well, until each node has been
    /// searched `passes` times. Without that bound, the work would multiply with every level. Any other has 0.
    pub(crate) passes: usize,
}

impl TreeSearch {
    fn is_thorough(self) -> bool {
        self.passes > 0
    }

    /// The search of one module, or of one more level above.
    fn child(self, number: usize) -> Self {
        // The multiplier is Knuth's. The generator mixes its seed, so any that spreads will do.
        let seed = self
            .seed
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(number as u64 + 1);
        Self {
            seed,
            depth: self.depth + 1,
            ..self
        }
    }

    /// The results of `count` independent searches, in order.
    fn each<T: Send>(self, count: usize, search: impl Fn(usize) -> T + Sync) -> Vec<T> {
        parallel::map(self.parallel, 0..count, search)
    }

    /// Steps 2 to 4, for the modules of step 1.
    pub(crate) fn around<const SIDES: usize>(
        self,
        level: &Graph<SIDES>,
        modules: Partition,
    ) -> Subtree {
        let tops = self.super_levels(level, &modules);
        let from_above = tops.into_iter().rev().map(|top| (top, Some(&modules)));
        let mut starts = from_above.chain([(modules.clone(), None)]);
        let recurse = |(top, finer)| self.recurse(level, top, finer).dissolving(level);
        let mut best = recurse(starts.next().expect("the modules are a start"));
        while best.work < self.passes * level.len()
            && let Some(start) = starts.next()
        {
            best = recurse(start).or_shorter(best);
        }
        best
    }

    /// All four steps. None if the nodes are best left as they are.
    pub(crate) fn subtree<const SIDES: usize>(
        self,
        level: &Graph<SIDES>,
        start: Option<Partition>,
    ) -> Option<Subtree> {
        let mut trial = Trial::new(level, self.seed, self.stream);
        let start = start.filter(|start| start.module_count() > 1);
        let mut found = match &start {
            Some(start) => trial.start_from(start),
            None => trial.start_from_singletons(),
        };
        if self.is_thorough() {
            let other = Trial::new(level, self.seed, self.stream + 1).start_from_singletons();
            found = trial.recombine(found, other);
        }
        drop(trial);
        let divides = (2..level.len()).contains(&found.partition.module_count());
        let subtree = (divides && found.excess < WITHIN_REACH)
            .then(|| self.around(level, found.partition))?;
        (subtree.excess < -ANY_SAVING).then_some(subtree)
    }

    /// Successive levels of supermodules, while they shorten the codelength. A thorough search also gets the first
    /// level that does not, as it may after the submodules are improved or dissolved.
    fn super_levels<const SIDES: usize>(
        self,
        level: &Graph<SIDES>,
        modules: &Partition,
    ) -> Vec<Partition> {
        let mut sums = Accumulator::new(modules.module_count());
        let mut index = level.aggregate(modules, &mut sums).into_index();
        let mut tops: Vec<Partition> = Vec::new();
        while let Some(items) = index.filter(|items| items.len() > 2) {
            let seed = self
                .child(level.len() + items.len())
                .seed
                .wrapping_add(self.stream);
            let divides =
                |found: &Candidate| (2..items.len()).contains(&found.partition.module_count());
            let trial =
                |index: usize| Trial::new(&items, seed, index as u64 + 1).start_from_singletons();
            let found = self.each(SUPER_LEVEL_TRIALS, trial);
            let mut recombiner = Trial::new(&items, seed, 0);
            let best = found
                .into_iter()
                .reduce(|best, next| recombiner.recombine(best, next))
                .filter(divides);
            let pays = best.as_ref().is_some_and(|best| best.excess < -ANY_SAVING);
            let groups = match best {
                Some(best) if pays || self.is_thorough() => best.partition,
                None if self.is_thorough() => recombiner.first_merges(),
                _ => break,
            };
            if !(2..items.len()).contains(&groups.module_count()) {
                break;
            }
            tops.push(tops.last().unwrap_or(modules).grouped(&groups));
            index = items
                .aggregate(&groups, &mut sums)
                .into_index()
                .filter(|_| pays);
        }
        tops
    }

    /// Searches inside each module, from the `finer` modules if there are any.
    pub(crate) fn recurse<const SIDES: usize>(
        self,
        level: &Graph<SIDES>,
        modules: Partition,
        finer: Option<&Partition>,
    ) -> Subtree {
        let coarse = level.aggregate(&modules, &mut Accumulator::new(modules.module_count()));
        let parts = Subgraphs::new(level, &modules);
        let members = modules.members();
        let members: Vec<&[u32]> = members.iter().collect();
        let search = |module: usize| {
            let (members, totals) = (members[module], &coarse.nodes[module]);
            if members.len() < LEAST_TO_DIVIDE
                || rate_of(totals) < LEAST_RATE
                || self.depth + 1 >= MAX_DEPTH
            {
                return None;
            }
            let start = finer.map(|finer| picked(finer, members));
            self.child(module)
                .subtree(&parts.of(members, totals), start)
        };
        let subgraphs = self.each(members.len(), search);
        let flat = Modules::singletons(&coarse);
        let saving = |(inside, totals): (&Option<Subtree>, _)| {
            inside
                .as_ref()
                .map_or(0.0, |inside| rate_of(totals) * inside.excess)
        };
        Subtree {
            excess: flat.excess() + subgraphs.iter().zip(&coarse.nodes).map(saving).sum::<f64>(),
            work: level.len()
                + subgraphs
                    .iter()
                    .flatten()
                    .map(|inside| inside.work)
                    .sum::<usize>(),
            index_rate: flat.entering,
            dissolved: vec![false; subgraphs.len()],
            borders: coarse
                .nodes
                .iter()
                .map(|totals| [totals.enter.max(0.0), totals.exit.max(0.0), rate_of(totals)])
                .collect(),
            modules,
            subgraphs,
        }
    }
}

impl Subtree {
    /// Step 4. Each dissolution makes the index codebook costlier for the next, so the largest gains go first.
    fn dissolving<const SIDES: usize>(mut self, level: &Graph<SIDES>) -> Self {
        let priced = |module| Some((self.dissolve_delta(level, module)?.0, module));
        let mut order: Vec<(f64, usize)> = (0..self.subgraphs.len()).filter_map(priced).collect();
        order.order_by(|a, b| a.0.total_cmp(&b.0));
        for (_, module) in order {
            let least = ANY_SAVING * self.borders[module][0];
            if let Some((change, index_rate)) = self
                .dissolve_delta(level, module)
                .filter(|delta| delta.0 < least)
            {
                self.dissolved[module] = true;
                self.index_rate = index_rate;
                self.excess += change;
            }
        }
        self
    }

    /// The change in codelength, and the index's new rate, if a module's submodules took its place.
    fn dissolve_delta<const SIDES: usize>(
        &self,
        level: &Graph<SIDES>,
        module: usize,
    ) -> Option<(f64, f64)> {
        let h = |rate: f64| level.objective.index(rate);
        let [enter, exit, rate] = self.borders[module];
        let own_rate = rate * self.subgraphs[module].as_ref()?.index_rate;
        let index_rate = self.index_rate - enter + own_rate - exit;
        let own_codebook = h(own_rate) - h(enter) - h(exit);
        Some((
            h(index_rate) - h(self.index_rate) - own_codebook,
            index_rate,
        ))
    }
}
