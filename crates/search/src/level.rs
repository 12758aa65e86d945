//! The graph that nodes move on: first the network's own nodes, then groups of them.
//!
//! A level holds all that a move needs to know: each node's totals, as if it were a module of its
//! own, and its ties to its neighbours. A move needs only F_ij + F_ji, so each pair of neighbours
//! has one symmetric tie, whatever the direction of their links.
//!
//! Ties are single precision, which halves the memory. They only steer the search: results are
//! scored afresh.

use std::ops::Range;

use priormap_network::parallel;
use rayon::prelude::*;

use crate::labels::Share;
use crate::objective::Objective;
use crate::totals::Totals;
use crate::tuning::{MANY_TIES, MAX_THREADS};

/// The flow along links between a node and one neighbour, both ways.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tie {
    pub(crate) neighbour: u32,
    pub(crate) flow: f32,
}

impl Tie {
    /// The flow is kept positive, as the accumulator takes 0 to mean "not seen".
    #[inline]
    pub(crate) fn new(neighbour: u32, flow: f64) -> Self {
        Self {
            neighbour,
            flow: (flow as f32).max(f32::MIN_POSITIVE),
        }
    }

    /// The flow or 0, without a branch.
    #[inline(always)]
    pub(crate) fn flow_if(&self, condition: bool) -> f32 {
        f32::from_bits(self.flow.to_bits() & u32::from(condition).wrapping_neg())
    }
}

/// One list for each node, stored end to end.
#[derive(Clone)]
pub(crate) struct Lists<T> {
    /// Where each list starts in `items`, and then where the last one ends.
    pub(crate) starts: Vec<u32>,
    pub(crate) items: Vec<T>,
}

impl<T> Lists<T> {
    pub(crate) fn with_capacity(lists: usize, items: usize) -> Self {
        let mut starts = Vec::with_capacity(lists + 1);
        starts.push(0);
        Self {
            starts,
            items: Vec::with_capacity(items),
        }
    }

    /// Makes a list of the items added since the last one.
    #[inline]
    pub(crate) fn close(&mut self) {
        self.starts.push(self.items.len() as u32);
    }

    /// Adds the lists of further nodes.
    pub(crate) fn append(&mut self, rest: &Self)
    where
        T: Copy + Send + Sync,
    {
        let offset = self.items.len() as u32;
        self.starts
            .extend(rest.starts[1..].iter().map(|start| start + offset));
        self.items.par_extend(&rest.items);
    }

    /// Lists with these starts. Each thread fills those of a range of nodes, end to end.
    pub(crate) fn filled(
        starts: Vec<u32>,
        threads: usize,
        fill: impl Fn(Range<usize>, &[u32], &mut [T]) + Sync,
    ) -> Self
    where
        T: Default + Clone + Send,
    {
        let total = starts[starts.len() - 1] as usize;
        if threads == 1 {
            let mut items = vec![T::default(); total];
            fill(0..starts.len() - 1, &starts, &mut items);
            return Self { starts, items };
        }
        let mut items: Vec<T> = rayon::iter::repeat_n(T::default(), total).collect();
        let (mut rest, mut first, mut parts) = (&mut items[..], 0, Vec::new());
        for thread in 1..=threads {
            let end = starts[1..].partition_point(|&end| end as usize <= total * thread / threads);
            let own = rest
                .split_off_mut(..(starts[end] - starts[first]) as usize)
                .expect("the starts ascend");
            parts.push((std::mem::replace(&mut first, end)..end, own));
        }
        parallel::map(true, parts, |(nodes, own)| fill(nodes, &starts, own));
        Self { starts, items }
    }

    #[inline(always)]
    pub(crate) fn of(&self, node: usize) -> &[T] {
        &self.items[self.starts[node] as usize..self.starts[node + 1] as usize]
    }
}

/// Nodes that can move, with what joins them.
pub(crate) struct Graph<const SIDES: usize> {
    /// Each node, seen as a module of its own.
    pub(crate) nodes: Vec<Totals<SIDES>>,
    /// Each node's ties along links. The prior's ties follow from the masses.
    pub(crate) ties: Lists<Tie>,
    /// Each node's share of each label that it carries. Empty if the prior has no labels.
    pub(crate) shares: Lists<Share<SIDES>>,
    pub(crate) label_count: usize,
    pub(crate) objective: Objective,
    /// The flow that leaves all these nodes, if they are the inside of a module. It has a word in
    /// their index codebook.
    pub(crate) leaving: f64,
    /// Whether work on this level may be spread over rayon's threads.
    pub(crate) parallel: bool,
}

impl<const SIDES: usize> Graph<SIDES> {
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether it has over [`MANY_TIES`]. Its nodes then move in batches, and threads may share its work.
    #[inline(always)]
    pub(crate) fn is_large(&self) -> bool {
        self.ties.items.len() > MANY_TIES
    }

    /// How many threads are to share its work.
    pub(crate) fn threads(&self) -> usize {
        threads_for(self.ties.items.len(), self.parallel)
    }

    /// Something for each node. On a large level, fresh memory is slow enough to be worth the threads.
    pub(crate) fn map<T: Send>(&self, of_node: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
        match self.threads() {
            1 => (0..self.len()).map(of_node).collect(),
            _ => (0..self.len()).into_par_iter().map(of_node).collect(),
        }
    }

    #[inline(always)]
    pub(crate) fn shares_of(&self, node: usize) -> &[Share<SIDES>] {
        if SIDES == 0 || self.label_count == 0 {
            &[]
        } else {
            self.shares.of(node)
        }
    }
}

/// How many threads are to share the work on this number of ties.
pub(crate) fn threads_for(ties: usize, parallel: bool) -> usize {
    if parallel && ties > MANY_TIES {
        rayon::current_num_threads().min(MAX_THREADS)
    } else {
        1
    }
}
