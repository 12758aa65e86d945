//! Module identity across layers, by connectivity and Jaccard matching.
//!
//! Modularity is indifferent to whether uncoupled states share a label. So each module is first split into the parts
//! that links and shared nodes connect. A module that begins after another has ended then inherits its number if their
//! Jaccard index exceeds ½.

use std::collections::BTreeMap;

use priormap_network::sort::Sort;
use priormap_network::{Direction, Link, Network, Partition};

use crate::stack::Stack;

/// A node is counted for pairs among its first 16 modules, which bounds the time.
const MOST_MODULES: usize = 16;

/// The same modules within each layer, joined across the layers as their nodes say.
pub(crate) fn relabelled(stack: &Stack, found: &Partition) -> Partition {
    let mut joins = Vec::new();
    for layer in &stack.layers {
        let first = layer.states.start as u32;
        joins.extend(
            layer
                .network
                .links()
                .iter()
                .map(|link| Link::new(first + link.source, first + link.target, 1.0)),
        );
    }
    for own in stack.by_node.intersection(found).members().iter() {
        joins.extend(own[1..].iter().map(|&state| Link::new(own[0], state, 1.0)));
    }
    let joined = Network::new(found.node_count(), Direction::Undirected, joins)
        .expect("the links join states");
    let parts = joined.connected_parts(found);
    parts.grouped(&returns(stack, &parts))
}

/// The modules, grouped with those that they come back as.
fn returns(stack: &Stack, modules: &Partition) -> Partition {
    let (mut sizes, mut shared) = (vec![0; modules.module_count()], BTreeMap::new());
    for states in stack.by_node.members().iter() {
        let mut own = Vec::from_iter(
            states
                .iter()
                .map(|&state| modules.module_of(state as usize)),
        );
        own.order();
        own.dedup();
        for (place, &later) in own.iter().enumerate() {
            sizes[later] += 1;
            own[..place]
                .iter()
                .take(MOST_MODULES)
                .for_each(|&earlier| *shared.entry((later, earlier)).or_insert(0) += 1);
        }
    }
    let by_layer = stack.by_layer();
    let span = |states: &[u32]| {
        [states[0], states[states.len() - 1]].map(|state| by_layer.module_of(state as usize))
    };
    let mut spans = Vec::from_iter(modules.members().iter().map(span));
    // Modules are numbered by their first states, so an earlier one has been settled.
    let mut numbers = Vec::from_iter(0..modules.module_count() as u32);
    for ((later, earlier), nodes) in shared {
        let old = numbers[earlier] as usize;
        if 3 * nodes > sizes[earlier] + sizes[later]
            && spans[old][1] < spans[later][0]
            && numbers[later] as usize == later
        {
            (numbers[later], spans[old][1]) = (old as u32, spans[later][1]);
        }
    }
    Partition::new(numbers)
}
