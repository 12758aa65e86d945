//! Graph aggregation: contracts clusters into the nodes of the next level, in one pass over the edges.
//!
//! A cluster's totals are those of its members, with internal edges removed from the enter and exit flow. Parallel
//! edges are summed. A partition of the clusters therefore has the same codelength as the partition of the nodes that
//! it induces.

use priormap_network::csr::Csr;
use priormap_network::{Partition, parallel};

use crate::accumulator::Accumulator;
use crate::edge::Edge;
use crate::labels::LabelMass;
use crate::level::Graph;
use crate::prefetch::prefetch_sums;
use crate::totals::Totals;
use crate::tuning::FITS_CACHE;

impl<const SIDES: usize> Graph<SIDES> {
    /// The level whose nodes are these groups. `sums` is scratch space, empty before and after.
    pub(crate) fn aggregate(&self, groups: &Partition, sums: &mut Accumulator) -> Self {
        let mut coarse = self.aggregate_edges(groups, sums);
        coarse.states = self
            .states
            .as_ref()
            .map(|states| Box::new(states.aggregate(groups, &mut coarse.nodes)));
        coarse
    }

    fn aggregate_edges(&self, groups: &Partition, sums: &mut Accumulator) -> Self {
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
        let part = |(part, spare): (usize, Option<Vec<Edge>>)| {
            let sums = &mut Accumulator::new(groups.module_count());
            sums.spare.extend(spare);
            self.aggregate_some(groups, &nodes[cut(part)..cut(part + 1)], sums)
        };
        let parts = parallel::map(true, spare.into_iter().enumerate(), part);
        let join = |mut all: Self, part: Self| {
            let nodes = || {
                all.nodes.extend(part.nodes);
                all.label_masses.append(&part.label_masses);
            };
            parallel::join(true, nodes, || all.edges.append(&part.edges));
            sums.spare.push(part.edges.items);
            all
        };
        parts.into_iter().reduce(join).expect("there is a thread")
    }

    /// The groups of these nodes, which are listed one whole group after another.
    fn aggregate_some(&self, groups: &Partition, nodes: &[u32], sums: &mut Accumulator) -> Self {
        let count = groups.module_count();
        let mut coarse = Self {
            nodes: Vec::with_capacity(count),
            edges: Csr::with_capacity(count, 0),
            label_masses: Csr::with_capacity(count, self.label_masses.items.len()),
            states: None,
            ..*self
        };
        coarse.edges.items = sums.spare.pop().unwrap_or_default();
        coarse.edges.items.clear();
        coarse
            .edges
            .items
            .reserve_exact(self.edges.items.len().min(count.saturating_mul(count)));
        let mut positions = vec![0; self.label_count];
        let group_of = groups.modules();
        let mut coming = if self.len() > FITS_CACHE { nodes } else { &[] };
        for members in nodes.chunk_by(|&a, &b| group_of[a as usize] == group_of[b as usize]) {
            let group = group_of[members[0] as usize];
            let mut totals = Totals::EMPTY;
            let first_share = coarse.label_masses.items.len();
            for &member in members {
                prefetch_sums(self, coming, group_of);
                coming = coming.get(1..).unwrap_or_default();
                let node = &self.nodes[member as usize];
                let by_labels = merge_label_masses(
                    self.label_masses_of(member as usize),
                    &mut coarse.label_masses.items,
                    first_share,
                    &mut positions,
                );
                totals = totals.with(node, totals.mass.cut(&node.mass) + by_labels);
                sums.gather(self.edges.of(member as usize), group_of);
            }
            // Each edge inside the group was seen from both its ends.
            let inside = sums.drain_into(group, &mut coarse.edges.items) / 2.0;
            coarse.nodes.push(totals.with(&Totals::EMPTY, inside));
            coarse.edges.close();
            coarse.label_masses.close();
        }
        coarse
    }
}

/// Adds a node's label masses to its cluster's, which start at `first`, and returns their cut. `positions` records
/// where each label was last stored.
#[inline(always)]
fn merge_label_masses<const SIDES: usize>(
    label_masses: &[LabelMass<SIDES>],
    all: &mut Vec<LabelMass<SIDES>>,
    first: usize,
    positions: &mut [usize],
) -> f64 {
    let mut cut = 0.0;
    for share in label_masses {
        let position = &mut positions[share.label as usize];
        match all.get_mut(*position) {
            Some(sum) if *position >= first && sum.label == share.label => {
                cut += sum.mass.cut(&share.mass);
                sum.mass = sum.mass.plus(&share.mass);
            }
            _ => {
                *position = all.len();
                all.push(*share);
            }
        }
    }
    cut
}
