//! The current partition, with the running sums per module from which move deltas are computed.
//!
//! Each module has a stable *slot*, which goes on a free list when it empties. A move updates two slots and Σ e. The
//! sums remain valid when nodes are aggregated or expanded.

use priormap_network::{Partition, parallel};

use crate::labels::LabelSums;
use crate::level::Graph;
use crate::objective::Objective;
use crate::totals::Totals;

/// A module's totals, with their cached cost.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Module<const SIDES: usize> {
    pub(crate) totals: Totals<SIDES>,
    pub(crate) cost: f64,
}

impl<const SIDES: usize> Module<SIDES> {
    pub(crate) const EMPTY: Self = Self {
        totals: Totals::EMPTY,
        cost: 0.0,
    };
}

/// The module of each node of a level, and the sums over each module.
pub(crate) struct Modules<const SIDES: usize> {
    /// Each node's slot.
    pub(crate) of_node: Vec<u32>,
    pub(crate) slots: Vec<Module<SIDES>>,
    /// The number of nodes in each slot.
    pub(crate) sizes: Vec<u32>,
    /// The slots without nodes.
    vacant: Vec<u32>,
    /// Σ eₘ and the level's own exit: the rate of the index codebook.
    pub(crate) entering: f64,
    /// On a state network, the cost of naming physical nodes in several modules.
    pub(crate) overlap: f64,
    pub(crate) labels: LabelSums<SIDES>,
    /// The module last seen with the largest prior mass.
    pub(crate) largest: u32,
    pub(crate) objective: Objective,
    /// Whether moves must leave the number of modules as it is.
    pub(crate) keeps_count: bool,
}

impl<const SIDES: usize> Modules<SIDES> {
    /// Every node of a level in a module of its own.
    pub(crate) fn singletons(level: &Graph<SIDES>) -> Self {
        let objective = level.objective;
        let slot = |&totals: &Totals<SIDES>| Module {
            totals,
            cost: objective.cost(&totals),
        };
        let slots = || level.nodes.iter().map(slot).collect();
        let (slots, modules) =
            parallel::join(level.threads() > 1, slots, || Self::without_slots(level));
        Self { slots, ..modules }
    }

    fn without_slots(level: &Graph<SIDES>) -> Self {
        let mut labels = LabelSums::new(
            level.len(),
            level.label_count,
            level.label_masses.items.len(),
        );
        (0..level.len()).for_each(|node| labels.add(level.label_masses_of(node), node as u32));
        let by_mass = |&node: &usize| level.nodes[node].mass.size().to_bits();
        Self {
            of_node: (0..level.len() as u32).collect(),
            slots: Vec::new(),
            sizes: vec![1; level.len()],
            vacant: Vec::new(),
            entering: level.leaving + level.nodes.iter().map(|node| node.enter).sum::<f64>(),
            overlap: level.states.as_ref().map_or(0.0, |states| states.overlap),
            labels,
            largest: if SIDES > 0 {
                (0..level.len()).max_by_key(by_mass).unwrap_or(0) as u32
            } else {
                0
            },
            objective: level.objective,
            keeps_count: false,
        }
    }

    /// The number of modules that have nodes.
    pub(crate) fn count(&self) -> usize {
        self.slots.len() - self.vacant.len()
    }

    /// The objective relative to the one-module solution.
    pub(crate) fn excess(&self) -> f64 {
        self.objective.index(self.entering)
            + self.slots.iter().map(|module| module.cost).sum::<f64>()
            + self.overlap
    }

    pub(crate) fn partition(&self) -> Partition {
        Partition::new(self.of_node.clone())
    }

    /// Takes the groups as the nodes. Each must lie within one module.
    pub(crate) fn group(&mut self, groups: &Partition) {
        let mut of_group = vec![0; groups.module_count()];
        for (&group, &module) in groups.modules().iter().zip(&self.of_node) {
            of_group[group as usize] = module;
        }
        self.assign(of_group);
    }

    /// Undoes [`group`](Self::group).
    pub(crate) fn ungroup(&mut self, groups: &Partition) {
        self.assign(
            groups
                .modules()
                .iter()
                .map(|&group| self.of_node[group as usize])
                .collect(),
        );
    }

    fn assign(&mut self, of_node: Vec<u32>) {
        self.sizes.fill(0);
        of_node
            .iter()
            .for_each(|&module| self.sizes[module as usize] += 1);
        self.of_node = of_node;
    }

    /// The prior's flow between a node and a module that it is not in, both ways.
    #[inline(always)]
    pub(crate) fn prior_cut(&self, level: &Graph<SIDES>, node: usize, module: u32) -> f64 {
        self.slots[module as usize]
            .totals
            .mass
            .cut(&level.nodes[node].mass)
            + self.labels.cut(level.label_masses_of(node), module)
    }

    /// The change in the objective if two whole modules, with this cut between them, were one.
    pub(crate) fn merge_delta(&self, first: usize, second: usize, cut: f64) -> f64 {
        let [first, second] = [first, second].map(|module| &self.slots[module]);
        let joined = self.objective.cost(&first.totals.with(&second.totals, cut));
        let index = self.objective.index(self.entering - cut) - self.objective.index(self.entering);
        index + joined - first.cost - second.cost
    }

    /// An empty slot, for a node that is better off alone.
    pub(crate) fn open(&mut self) -> u32 {
        self.vacant.pop().unwrap_or_else(|| {
            self.slots.push(Module::EMPTY);
            self.sizes.push(0);
            self.slots.len() as u32 - 1
        })
    }

    /// An empty slot, which stays on the list of vacant ones.
    pub(crate) fn vacant_slot(&mut self) -> u32 {
        let slot = self.open();
        self.vacant.push(slot);
        slot
    }

    /// Takes a slot off the list of vacant ones, if it is there.
    pub(crate) fn reopen(&mut self, module: u32) {
        if self.sizes[module as usize] == 0 {
            self.vacant.retain(|&slot| slot != module);
        }
    }

    /// Takes a node out of its module, of which `rest` remains.
    #[inline(always)]
    pub(crate) fn leave(
        &mut self,
        level: &Graph<SIDES>,
        node: usize,
        rest: Module<SIDES>,
        cut: f64,
    ) {
        let module = self.of_node[node];
        self.slots[module as usize] = rest;
        self.sizes[module as usize] -= 1;
        if self.sizes[module as usize] == 0 {
            self.vacant.push(module);
        }
        self.entering += cut;
        self.labels.remove(level.label_masses_of(node), module);
    }

    /// Puts a node that has left into a module.
    #[inline(always)]
    pub(crate) fn join(&mut self, level: &Graph<SIDES>, node: usize, module: u32, cut: f64) {
        let totals = self.slots[module as usize]
            .totals
            .with(&level.nodes[node], cut);
        self.slots[module as usize] = Module {
            totals,
            cost: self.objective.cost(&totals),
        };
        self.sizes[module as usize] += 1;
        self.of_node[node] = module;
        self.entering -= cut;
        self.labels.add(level.label_masses_of(node), module);
        if SIDES > 0 && totals.mass.size() > self.slots[self.largest as usize].totals.mass.size() {
            self.largest = module;
        }
    }
}
