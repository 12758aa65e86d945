//! One trial: cycles of moving, refining and aggregating, and the ways to start them.

use priormap_network::Partition;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::level::Level;
use crate::modules::Modules;
use crate::moves::Mover;

pub(crate) fn knob(name: &str, default: f64) -> f64 {
    static K: std::sync::LazyLock<Vec<(String, f64)>> = std::sync::LazyLock::new(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_string(), v.parse().ok()?)))
            .collect()
    });
    K.iter().find(|k| k.0 == name).map_or(default, |k| k.1)
}

/// A partition, and by how much its codelength exceeds that of one module.
pub(crate) struct Candidate {
    pub(crate) partition: Partition,
    excess: f64,
}

pub(crate) struct Trial<'a, const SIDES: usize> {
    nodes: &'a Level<SIDES>,
    mover: Mover,
    rng: ChaCha8Rng,
}

impl<'a, const SIDES: usize> Trial<'a, SIDES> {
    pub(crate) fn new(nodes: &'a Level<SIDES>, seed: u64, stream: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(stream);
        Self { nodes, mover: Mover::new(nodes.len()), rng }
    }

    pub(crate) fn start_alone(&mut self) -> Candidate {
        let mut modules = Modules::singletons(self.nodes);
        self.cycle(self.nodes, &mut modules, knob("REF0", 0.0) > 0.0);
        self.improve(self.nodes, &mut modules);
        let found = self.finish(modules);
        self.peel(found)
    }

    fn finish(&mut self, mut modules: Modules<SIDES>) -> Candidate {
        self.settle(self.nodes, &mut modules);
        Candidate { partition: modules.partition(), excess: modules.excess() }
    }

    fn peel(&mut self, found: Candidate) -> Candidate {
        if found.excess < -knob("PEEL", 0.2) {
            return found;
        }
        let coarse = self.nodes.aggregate(&found.partition, &mut self.mover.sums);
        let mut modules = self.modules_of(&coarse, &Partition::one_module(coarse.len()));
        self.settle(&coarse, &mut modules);
        if modules.count() == 1 && coarse.len() > 1 {
            return found;
        }
        modules.ungroup(&found.partition);
        self.improve(self.nodes, &mut modules);
        let peeled = self.finish(modules);
        if peeled.excess < found.excess { peeled } else { found }
    }

    pub(crate) fn challenge(&mut self, best: Candidate, start: &Partition) -> Candidate {
        let mut modules = self.modules_of(self.nodes, start);
        self.improve(self.nodes, &mut modules);
        let found = self.finish(modules);
        let found = self.peel(found);
        self.cross(best, found)
    }

    pub(crate) fn cross(&mut self, first: Candidate, second: Candidate) -> Candidate {
        let (best, other) = if second.excess < first.excess { (second, first) } else { (first, second) };
        if best.partition == other.partition {
            return best;
        }
        let pieces = best.partition.intersection(&other.partition);
        let coarse = self.nodes.aggregate(&pieces, &mut self.mover.sums);
        let mut start = vec![0; coarse.len()];
        for (&piece, &module) in pieces.modules().iter().zip(best.partition.modules()) {
            start[piece as usize] = module;
        }
        let mut modules = self.modules_of(&coarse, &Partition::new(start));
        self.improve(&coarse, &mut modules);
        if modules.excess() >= best.excess - 1e-9 {
            return best;
        }
        modules.ungroup(&pieces);
        self.finish(modules)
    }

    fn modules_of(&mut self, level: &Level<SIDES>, partition: &Partition) -> Modules<SIDES> {
        let mut modules = Modules::singletons(&level.aggregate(partition, &mut self.mover.sums));
        modules.ungroup(partition);
        modules
    }

    fn improve(&mut self, level: &Level<SIDES>, modules: &mut Modules<SIDES>) {
        for _ in 0..knob("CYCLES", 10.0) as usize {
            let before = modules.excess();
            self.cycle(level, modules, true);
            let gain = before - modules.excess();
            if gain < knob("TOL", 0.005) || 4.0 * gain < modules.excess() {
                break;
            }
        }
    }

    fn cycle(&mut self, level: &Level<SIDES>, modules: &mut Modules<SIDES>, refine: bool) {
        let mut coarse: Option<Level<SIDES>> = None;
        let mut groupings = Vec::new();
        loop {
            let level = coarse.as_ref().unwrap_or(level);
            let order = self.settle(level, modules);
            if modules.count() == level.len() {
                break;
            }
            let refined = refine.then(|| self.mover.refine(level, &modules.of_node, &order));
            let groups = match refined {
                Some(groups) if (groups.count() as f64) < knob("SHRINK", 0.8) * level.len() as f64 => {
                    groups.partition()
                }
                _ => modules.partition(),
            };
            modules.group(&groups);
            coarse = Some(level.aggregate(&groups, &mut self.mover.sums));
            groupings.push(groups);
        }
        groupings.iter().rev().for_each(|groups| modules.ungroup(groups));
    }

    fn settle(&mut self, level: &Level<SIDES>, modules: &mut Modules<SIDES>) -> Vec<u32> {
        let mut order: Vec<u32> = (0..level.len() as u32).collect();
        order.shuffle(&mut self.rng);
        self.mover.settle(level, modules, &order);
        order
    }
}
