//! The next level up, whose nodes are groups of this level's.
//!
//! A group's totals are those of its members, joined one at a time. Its tie to another group is the
//! sum of the ties between their members, and ties within it become internal flow. Any partition of
//! the groups therefore has the same codelength as the partition of the nodes that it stands for.
//! One pass over the ties does all this.

use priormap_network::{Partition, parallel};
use rayon::prelude::*;

use crate::accumulator::Accumulator;
use crate::labels::Share;
use crate::level::{Graph, Lists, Tie};
use crate::lookahead::prepare_sums;
use crate::totals::Totals;
use crate::tuning::FITS_CACHE;

impl<const SIDES: usize> Graph<SIDES> {
    /// The level whose nodes are these groups. `sums` is scratch space, empty before and after.
    pub(crate) fn aggregate(&self, groups: &Partition, sums: &mut Accumulator) -> Self {
        let members = groups.members();
        let nodes = members.nodes();
        let threads = self.threads();
        if threads == 1 {
            return self.aggregate_some(groups, nodes, sums);
        }
        // No group's sums depend on another's, so any division among threads gives the same bits.
        let group_at = |place: usize| {
            nodes
                .get(place)
                .map(|&node| groups.module_of(node as usize))
        };
        let cut = |part: usize| {
            let place = part * nodes.len() / threads;
            (place..nodes.len())
                .find(|&place| place == 0 || group_at(place) != group_at(place - 1))
                .unwrap_or(nodes.len())
        };
        let spare: Vec<_> = (0..threads).map(|_| sums.spare.pop()).collect();
        let part = |(part, spare): (usize, Option<Vec<Tie>>)| {
            let sums = &mut Accumulator::new(groups.module_count());
            sums.spare.extend(spare);
            self.aggregate_some(groups, &nodes[cut(part)..cut(part + 1)], sums)
        };
        let parts = parallel::map(true, spare.into_iter().enumerate(), part);
        let join = |mut all: Self, part: Self| {
            all.nodes.par_extend(part.nodes);
            all.ties.append(&part.ties);
            all.shares.append(&part.shares);
            sums.spare.push(part.ties.items);
            all
        };
        parts.into_iter().reduce(join).expect("there is a thread")
    }

    /// The groups of these nodes, which are listed one whole group after another.
    fn aggregate_some(&self, groups: &Partition, nodes: &[u32], sums: &mut Accumulator) -> Self {
        let count = groups.module_count();
        let mut coarse = Self {
            nodes: Vec::with_capacity(count),
            ties: Lists::with_capacity(count, 0),
            shares: Lists::with_capacity(count, self.shares.items.len()),
            ..*self
        };
        coarse.ties.items = sums.spare.pop().unwrap_or_default();
        coarse.ties.items.clear();
        coarse
            .ties
            .items
            .reserve_exact(self.ties.items.len().min(count.saturating_mul(count)));
        let mut positions = vec![0; self.label_count];
        let group_of = groups.modules();
        let mut coming = if self.len() > FITS_CACHE { nodes } else { &[] };
        for members in nodes.chunk_by(|&a, &b| group_of[a as usize] == group_of[b as usize]) {
            let group = group_of[members[0] as usize];
            let mut totals = Totals::EMPTY;
            let first_share = coarse.shares.items.len();
            for &member in members {
                prepare_sums(self, coming, group_of);
                coming = coming.get(1..).unwrap_or_default();
                let node = &self.nodes[member as usize];
                let by_labels = merge_shares(
                    self.shares_of(member as usize),
                    &mut coarse.shares.items,
                    first_share,
                    &mut positions,
                );
                totals = totals.with(node, totals.mass.tie(&node.mass) + by_labels);
                sums.gather(self.ties.of(member as usize), group_of);
            }
            // Each tie inside the group was seen from both its ends.
            let inside = sums.drain_into(group, &mut coarse.ties.items) / 2.0;
            coarse.nodes.push(totals.with(&Totals::EMPTY, inside));
            coarse.ties.close();
            coarse.shares.close();
        }
        coarse
    }
}

/// Adds a node's shares to its group's, which start at `first`, and returns the tie between them.
/// `positions` remembers where each label was last put.
#[inline(always)]
fn merge_shares<const SIDES: usize>(
    shares: &[Share<SIDES>],
    all: &mut Vec<Share<SIDES>>,
    first: usize,
    positions: &mut [usize],
) -> f64 {
    let mut tie = 0.0;
    for share in shares {
        let position = &mut positions[share.label as usize];
        match all.get_mut(*position) {
            Some(sum) if *position >= first && sum.label == share.label => {
                tie += sum.mass.tie(&share.mass);
                sum.mass = sum.mass.plus(&share.mass);
            }
            _ => {
                *position = all.len();
                all.push(*share);
            }
        }
    }
    tie
}
