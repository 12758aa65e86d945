//! The nodes that are waiting for a visit, first in, first out, each at most once.

pub(crate) struct Queue {
    ring: Vec<u32>,
    waiting: Vec<bool>,
    head: usize,
    tail: usize,
}

impl Queue {
    pub(crate) fn new(nodes: usize) -> Self {
        Self { ring: vec![0; (nodes + 1).next_power_of_two()], waiting: vec![false; nodes], head: 0, tail: 0 }
    }

    /// Empties the queue, then adds the nodes in this order.
    pub(crate) fn restart(&mut self, order: &[u32]) {
        while self.pop().is_some() {}
        self.push_where(order.iter().map(|&node| (node, true)));
    }

    /// Adds the nodes that are wanted and not yet waiting, without a branch.
    #[inline(always)]
    pub(crate) fn push_where(&mut self, nodes: impl Iterator<Item = (u32, bool)>) {
        let (ring, waiting, mut tail) = (&mut self.ring[..], &mut self.waiting[..], self.tail);
        for (node, wanted) in nodes {
            let waiting = &mut waiting[node as usize];
            ring[tail & (ring.len() - 1)] = node;
            tail += usize::from(wanted & !*waiting);
            *waiting |= wanted;
        }
        self.tail = tail;
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<usize> {
        (self.head < self.tail).then(|| {
            let node = self.ring[self.head & (self.ring.len() - 1)] as usize;
            self.head += 1;
            self.waiting[node] = false;
            node
        })
    }
}
