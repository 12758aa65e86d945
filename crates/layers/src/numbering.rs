//! Module identity across layers, by connectivity and greedy Jaccard matching.
//!
//! Modularity is indifferent to whether uncoupled states share a label. So each module is first split into the parts
//! that links and shared nodes connect. In ordered layers, each *block*, which is a module within one layer, then takes
//! the number of an earlier block, by decreasing Jaccard index. It may take that of:
//!
//! - its *predecessor*: most nodes that come to it come from there, or most that go on from there come to it;
//! - a block to which it *returns*, with an index above ½, as a school class does after a break.
//!
//! Either way, a number's successive blocks share nodes. A block without a match gets a new number.

use std::collections::BTreeMap;

use priormap_network::sort::Sort;
use priormap_network::{Direction, Link, Network, Partition};

use crate::Order;
use crate::changes::LEAST_PART;
use crate::stack::Stack;

/// A node remembers its last 32 blocks, which bounds the time.
const REMEMBERED: usize = 32;

/// A return counts as a Jaccard index of at most ⅔, so a block that overlaps its predecessor more keeps its number.
const BEST_RETURN: f64 = 2.0 / 3.0;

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
    let stays = stack.by_node.intersection(found);
    for own in stays.members().iter() {
        joins.extend(own[1..].iter().map(|&state| Link::new(own[0], state, 1.0)));
    }
    let joined = Network::new(found.node_count(), Direction::Undirected, joins)
        .expect("the links join states");
    let parts = joined.connected_parts(found);
    // If no node has two modules, the numbers follow the nodes already.
    if stack.order == Order::Unordered || stays.module_count() == stack.by_node.module_count() {
        return parts;
    }
    tracked(&parts, &stack.by_node, &stack.by_layer())
}

/// The nodes that a block shares with an earlier one, and those of them that were last seen there.
#[derive(Clone, Copy, Default)]
struct Overlap {
    shared: usize,
    direct: usize,
}

/// Renumbers the modules of states that are in the order of their layers.
fn tracked(modules: &Partition, by_node: &Partition, by_layer: &Partition) -> Partition {
    let blocks = modules.intersection(by_layer);
    let sizes = blocks.sizes();
    let mut histories = vec![Vec::new(); by_node.module_count()];
    // A number is the first block that had it, and `last` holds its latest.
    let mut numbers = Vec::from_iter(0..sizes.len());
    let mut last = numbers.clone();
    // The nodes that come to each block from earlier ones, and those that go on from it to the present layer.
    let (mut coming, mut going) = (vec![0; sizes.len()], vec![0; sizes.len()]);
    for states in by_layer.members().iter() {
        let mut overlaps = BTreeMap::<[usize; 2], Overlap>::new();
        for &state in states {
            let block = blocks.module_of(state as usize);
            let history = &mut histories[by_node.module_of(state as usize)];
            for (age, &earlier) in history.iter().rev().take(REMEMBERED).enumerate() {
                let (overlap, is_direct) = (
                    overlaps.entry([block, earlier]).or_default(),
                    usize::from(age == 0),
                );
                overlap.shared += 1;
                overlap.direct += is_direct;
                coming[block] += is_direct;
                going[earlier] += is_direct;
            }
            history.push(block);
        }
        let mut matches = Vec::new();
        for (&[block, earlier], &Overlap { shared, direct }) in &overlaps {
            let (number, smaller) = (numbers[earlier], sizes[block].min(sizes[earlier]));
            let jaccard = shared as f64 / (sizes[block] + sizes[earlier] - shared) as f64;
            let is_most = 2 * direct > coming[block].min(going[earlier]);
            if last[number] == earlier && is_most && direct >= LEAST_PART.min(smaller) {
                matches.push(([jaccard; 2], block, number));
            } else if jaccard > 0.5 && overlaps.contains_key(&[block, last[number]]) {
                matches.push(([jaccard.min(BEST_RETURN), jaccard], block, number));
            }
        }
        // Positive floats order as their bits do.
        matches.order_by_key(|own| own.0.map(|score| !score.to_bits()));
        let first = blocks.module_of(states[0] as usize);
        for (_, block, number) in matches {
            if numbers[block] == block && last[number] < first {
                (numbers[block], last[number]) = (number, block);
            }
        }
        overlaps.keys().for_each(|&[_, earlier]| going[earlier] = 0);
    }
    blocks.grouped(&Partition::from_keys(numbers))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each layer has a letter for each node's module, or a space if it is absent. So has the result.
    fn renumbered(layers: &[&str]) -> Vec<String> {
        let states = || {
            let of_layer = |(layer, text): (usize, &&str)| {
                Vec::from_iter(
                    text.char_indices()
                        .map(|(node, module)| (layer, node, module)),
                )
            };
            layers
                .iter()
                .enumerate()
                .flat_map(of_layer)
                .filter(|state| state.2 != ' ')
        };
        let numbers = tracked(
            &Partition::from_keys(states().map(|state| state.2)),
            &Partition::from_keys(states().map(|state| state.1)),
            &Partition::from_keys(states().map(|state| state.0)),
        );
        let mut letters = numbers
            .modules()
            .iter()
            .map(|&number| char::from(b'a' + number as u8));
        let mut letter = |old| {
            if old == ' ' {
                old
            } else {
                letters.next().unwrap()
            }
        };
        layers
            .iter()
            .map(|layer| layer.chars().map(&mut letter).collect())
            .collect()
    }

    #[test]
    fn a_group_that_stays_together_keeps_its_number() {
        assert_eq!(
            renumbered(&["xxxxyyy", "yyyyxxx", "zzzzyyy"]),
            ["aaaabbb"; 3]
        );
    }

    #[test]
    fn strangers_do_not_inherit_a_number() {
        let layers = ["xxxxyyyy    ", "x   yyyyxxxx", "zzzzyyyyxxxx"];
        assert_eq!(
            renumbered(&layers),
            ["aaaabbbb    ", "c   bbbbcccc", "aaaabbbbcccc"]
        );
    }

    #[test]
    fn classes_get_their_numbers_back_after_a_break() {
        // The larger class gives its number to the merger, and is the smaller one afterwards.
        let layers = ["xxxxxyyyy ", "xxxxxxxxxx", "xxxxxxxxxx", " yyyyxxxxx"];
        assert_eq!(
            renumbered(&layers),
            ["aaaaabbbb ", "aaaaaaaaaa", "aaaaaaaaaa", " aaaabbbbb"]
        );
    }
}
