//! The search for modules within modules.
//!
//! Every step is a two-level search in one codebook, as `codebook.rs` derives:
//!
//! 1. Find the modules of the nodes.
//! 2. **Rise**: group those modules into larger ones, and those again, while that is shorter.
//! 3. **Descend**: keep only the largest, and start again from step 1 inside each. The modules that
//!    were found first are its start, and are improved now that they are cheaper to enter.
//! 4. **Dissolve** each module whose submodules are better off directly in its parent.
//!
//! The inside of a module changes nothing outside it. So the savings of step 3 add up, and its
//! searches can run side by side. It ends because a module has fewer nodes than its parent.

use priormap_network::{Hierarchy, Partition, parallel};

use crate::accumulator::Accumulator;
use crate::codebook::{Insides, LEAST_RATE, rate_of};
use crate::level::Graph;
use crate::modules::Modules;
use crate::renumber::picked;
use crate::trial::{Candidate, Trial};
use crate::tuning::{ANY_SAVING, LEAST_TO_DIVIDE, MAX_DEPTH, RISING_TRIALS, WITHIN_REACH};

/// The nodes of one codebook in modules, each of which may be divided in its turn.
pub(crate) struct Nest {
    modules: Partition,
    insides: Vec<Option<Nest>>,
    /// Whether each module has given way to its submodules.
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

impl Nest {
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
            if let Some(inside) = &self.insides[module] {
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
pub(crate) struct Nester {
    pub(crate) seed: u64,
    pub(crate) stream: u64,
    pub(crate) parallel: bool,
    pub(crate) depth: usize,
    /// A *thorough* search descends from the lower levels that it rose to as well, until each node has been
    /// searched `passes` times. Without that bound, the work would multiply with every level. Any other has 0.
    pub(crate) passes: usize,
}

impl Nester {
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
    ) -> Nest {
        let tops = self.rise(level, &modules);
        let from_above = tops.into_iter().rev().map(|top| (top, Some(&modules)));
        let mut starts = from_above.chain([(modules.clone(), None)]);
        let descend = |(top, finer)| self.descend(level, top, finer).dissolving(level);
        let mut best = descend(starts.next().expect("the modules are a start"));
        while best.work < self.passes * level.len()
            && let Some(start) = starts.next()
        {
            best = descend(start).or_shorter(best);
        }
        best
    }

    /// All four steps. None if the nodes are best left as they are.
    pub(crate) fn nest<const SIDES: usize>(
        self,
        level: &Graph<SIDES>,
        start: Option<Partition>,
    ) -> Option<Nest> {
        let mut trial = Trial::new(level, self.seed, self.stream);
        let start = start.filter(|start| start.module_count() > 1);
        let mut found = match &start {
            Some(start) => trial.start_from(start),
            None => trial.start_alone(),
        };
        if self.is_thorough() {
            let other = Trial::new(level, self.seed, self.stream + 1).start_alone();
            found = trial.cross(found, other);
        }
        drop(trial);
        let divides = (2..level.len()).contains(&found.partition.module_count());
        let nest = (divides && found.excess < WITHIN_REACH)
            .then(|| self.around(level, found.partition))?;
        (nest.excess < -ANY_SAVING).then_some(nest)
    }

    /// Ever larger groups of these modules, while they shorten the codelength. A thorough search also gets
    /// the first that do not, as they may once the modules within have been improved or set free.
    fn rise<const SIDES: usize>(self, level: &Graph<SIDES>, modules: &Partition) -> Vec<Partition> {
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
            let trial = |index: usize| Trial::new(&items, seed, index as u64 + 1).start_alone();
            let found = self.each(RISING_TRIALS, trial);
            let mut crossing = Trial::new(&items, seed, 0);
            let best = found
                .into_iter()
                .reduce(|best, next| crossing.cross(best, next))
                .filter(divides);
            let pays = best.as_ref().is_some_and(|best| best.excess < -ANY_SAVING);
            let groups = match best {
                Some(best) if pays || self.is_thorough() => best.partition,
                None if self.is_thorough() => crossing.first_merges(),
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
    pub(crate) fn descend<const SIDES: usize>(
        self,
        level: &Graph<SIDES>,
        modules: Partition,
        finer: Option<&Partition>,
    ) -> Nest {
        let coarse = level.aggregate(&modules, &mut Accumulator::new(modules.module_count()));
        let parts = Insides::new(level, &modules);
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
            self.child(module).nest(&parts.of(members, totals), start)
        };
        let insides = self.each(members.len(), search);
        let flat = Modules::singletons(&coarse);
        let saving = |(inside, totals): (&Option<Nest>, _)| {
            inside
                .as_ref()
                .map_or(0.0, |inside| rate_of(totals) * inside.excess)
        };
        Nest {
            excess: flat.excess() + insides.iter().zip(&coarse.nodes).map(saving).sum::<f64>(),
            work: level.len()
                + insides
                    .iter()
                    .flatten()
                    .map(|inside| inside.work)
                    .sum::<usize>(),
            index_rate: flat.entering,
            dissolved: vec![false; insides.len()],
            borders: coarse
                .nodes
                .iter()
                .map(|totals| [totals.enter.max(0.0), totals.exit.max(0.0), rate_of(totals)])
                .collect(),
            modules,
            insides,
        }
    }
}

impl Nest {
    /// Step 4. Each module that goes makes the index dearer for the next, so the clearest go first.
    fn dissolving<const SIDES: usize>(mut self, level: &Graph<SIDES>) -> Self {
        let priced = |module| Some((self.price_of_dissolving(level, module)?.0, module));
        let mut order: Vec<(f64, usize)> = (0..self.insides.len()).filter_map(priced).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, module) in order {
            let least = ANY_SAVING * self.borders[module][0];
            if let Some((change, index_rate)) = self
                .price_of_dissolving(level, module)
                .filter(|price| price.0 < least)
            {
                self.dissolved[module] = true;
                self.index_rate = index_rate;
                self.excess += change;
            }
        }
        self
    }

    /// The change in codelength, and the index's new rate, if a module's submodules took its place.
    fn price_of_dissolving<const SIDES: usize>(
        &self,
        level: &Graph<SIDES>,
        module: usize,
    ) -> Option<(f64, f64)> {
        let h = |rate: f64| level.objective.index(rate);
        let [enter, exit, rate] = self.borders[module];
        let own_rate = rate * self.insides[module].as_ref()?.index_rate;
        let index_rate = self.index_rate - enter + own_rate - exit;
        let own_codebook = h(own_rate) - h(enter) - h(exit);
        Some((
            h(index_rate) - h(self.index_rate) - own_codebook,
            index_rate,
        ))
    }
}
