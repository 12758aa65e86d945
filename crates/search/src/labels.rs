//! How much of each label each module holds.
//!
//! A table of modules by labels could have N² cells, but at most N are not empty. Only those are
//! stored, and they are looked up and never listed, so hash order cannot matter.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::totals::Mass;

/// A node's mass under one label's term of the prior.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share<const SIDES: usize> {
    pub(crate) label: u32,
    pub(crate) mass: Mass<SIDES>,
}

#[derive(Clone)]
pub(crate) struct LabelSums<const SIDES: usize> {
    sums: FxHashMap<u64, Mass<SIDES>>,
    /// For each label, the module last seen to hold the most of it, and how much that was.
    strongholds: Vec<(u32, f64)>,
}

#[inline(always)]
fn key(module: u32, label: u32) -> u64 {
    u64::from(module) << 32 | u64::from(label)
}

impl<const SIDES: usize> LabelSums<SIDES> {
    pub(crate) fn new(labels: usize, shares: usize) -> Self {
        Self {
            sums: FxHashMap::with_capacity_and_hasher(shares, Default::default()),
            strongholds: vec![(0, 0.0); labels],
        }
    }

    /// The label terms' flow between a node and a module, as if the node were not in it.
    #[inline(always)]
    pub(crate) fn tie(&self, shares: &[Share<SIDES>], module: u32) -> f64 {
        let tie = |share: &Share<SIDES>| {
            self.sums.get(&key(module, share.label)).map_or(0.0, |sum| sum.tie(&share.mass))
        };
        shares.iter().map(tie).sum()
    }

    #[inline(always)]
    pub(crate) fn stronghold(&self, label: u32) -> u32 {
        self.strongholds[label as usize].0
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, shares: &[Share<SIDES>], module: u32) {
        for share in shares {
            let sum = self.sums.entry(key(module, share.label)).or_insert(Mass::ZERO);
            *sum = sum.plus(&share.mass);
            let stronghold = &mut self.strongholds[share.label as usize];
            if sum.size() >= stronghold.1 {
                *stronghold = (module, sum.size());
            }
        }
    }

    #[inline(always)]
    pub(crate) fn remove(&mut self, shares: &[Share<SIDES>], module: u32) {
        for share in shares {
            let Entry::Occupied(mut entry) = self.sums.entry(key(module, share.label)) else { continue };
            let rest = entry.get().minus(&share.mass);
            let stronghold = &mut self.strongholds[share.label as usize];
            if stronghold.0 == module {
                stronghold.1 = rest.size();
            }
            // What is left after the last share is rounding.
            if rest.size() <= 1e-9 * share.mass.size() {
                entry.remove();
            } else {
                entry.insert(rest);
            }
        }
    }
}
