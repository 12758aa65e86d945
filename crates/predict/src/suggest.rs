//! Scoring pairs with a fitted model.
//!
//! A pair is scored in the smallest part of the network that has both its ends: the core, or else the core with the
//! small components, or else the whole. So what lies outside a part changes no score within it.

use priormap_detect::{Core, DetectError, Evidence};
use priormap_network::sort::Sort;
use priormap_network::{Direction, Network};

use crate::blocks::USUAL;
use crate::features::Features;
use crate::graph::{Graph, Pair};
use crate::logistic::Model;
use crate::ranking::{candidates, keep_best};

/// Partners are scored 2 million at a time, which bounds the memory.
const PAIRS_AT_ONCE: usize = 2_000_000;

/// A pair that may be a link.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Suggestion {
    /// Its source and target.
    pub ends: [u32; 2],
    /// The higher, the more likely. It is no probability, as nobody knows how many links are missing.
    pub score: f64,
    /// The nodes that are linked to both, in either direction.
    pub common_neighbours: usize,
    /// Whether the two are in one module of modularity.
    pub same_module: bool,
    /// Whether they are linked already, as a pair that was asked about may be.
    pub is_linked: bool,
}

/// A model, and the network as it was given.
pub(crate) struct Scorer<'a> {
    pub(crate) given: Evidence<'a>,
    /// The pairs that are never suggested.
    pub(crate) negative: Option<&'a Network>,
    pub(crate) model: &'a Model,
    /// Whether the model has the features of weights.
    pub(crate) is_weighted: bool,
    pub(crate) seed: u64,
    pub(crate) tick: &'a (dyn Fn() + Sync),
}

impl Scorer<'_> {
    /// The `count` best unlinked pairs: of the core, or within one small component.
    pub(crate) fn best(&self, core: &Core, count: usize) -> Result<Vec<Suggestion>, DetectError> {
        let mut best = self.best_in(core, count, |_| true)?;
        let linked = Core::with_small_pieces(self.given)?;
        if linked.nodes().len() > core.nodes().len() {
            let (in_core, pieces) = (self.places(core.nodes()), self.given.network.pieces());
            let is_in_small_piece = |[a, b]: [usize; 2]| {
                in_core[a].is_none() && pieces.module_of(a) == pieces.module_of(b)
            };
            best.extend(self.best_in(&linked, count, is_in_small_piece)?);
            best.order_by(|a, b| b.score.total_cmp(&a.score));
            best.truncate(count);
        }
        if self.given.network.direction() == Direction::Undirected {
            let side = |node: u32| self.given.types.map(|types| types.side(node as usize));
            best.iter_mut()
                .for_each(|pair| pair.ends.order_by_key(|&node| (side(node), node)));
        }
        Ok(best)
    }

    /// The best pairs of a part that pass `is_wanted`, which gets their ends in the whole network.
    fn best_in(
        &self,
        part: &Core,
        count: usize,
        is_wanted: impl Fn([usize; 2]) -> bool + Sync,
    ) -> Result<Vec<Suggestion>, DetectError> {
        let features = self.features(part.evidence())?;
        let in_whole = |pair: Pair| pair.map(|node| part.nodes()[node as usize]);
        let mut best = candidates(
            &features,
            self.model,
            count,
            |pair| is_wanted(in_whole(pair)) && !self.is_negative(in_whole(pair)),
            self.tick,
        );
        keep_best(&mut best, count, |scored| scored.score);
        let suggestions = best.iter().map(|best| {
            let ends = in_whole(best.pair).map(|node| node as u32);
            describe(&features, best.pair, ends, best.score)
        });
        Ok(suggestions.collect())
    }

    /// For each of some nodes, its `count` best partners among all that have a link. In a directed network it may be either end.
    pub(crate) fn partners(
        &self,
        core: &Core,
        nodes: &[u32],
        count: usize,
    ) -> Result<Vec<Suggestion>, DetectError> {
        let (network, unlinked) = (self.given.network, self.given.network.unlinked());
        let directions = 1 + usize::from(network.direction() == Direction::Directed);
        let side = |node: u32| {
            self.given
                .types
                .map_or(node as usize, |types| types.side(node as usize))
        };
        let pairs_of = |&node: &u32| {
            let others = (0..network.node_count() as u32)
                .filter(|&other| side(other) != side(node) && !unlinked[other as usize]);
            let pairs = others
                .flat_map(|other| [[node, other], [other, node]].into_iter().take(directions));
            Vec::from_iter(pairs.filter(|pair| !self.is_negative(pair.map(|end| end as usize))))
        };
        let mut best = Vec::new();
        for batch in nodes.chunks((PAIRS_AT_ONCE / network.node_count()).max(1)) {
            let pairs = Vec::from_iter(batch.iter().map(pairs_of));
            let mut scored = self.asked(core, &pairs.concat())?.into_iter();
            for own in pairs {
                let mut own = Vec::from_iter(
                    scored
                        .by_ref()
                        .take(own.len())
                        .filter(|pair| !pair.is_linked),
                );
                own.order_by(|a, b| b.score.total_cmp(&a.score));
                best.extend(own.into_iter().take(count));
            }
        }
        Ok(best)
    }

    fn is_negative(&self, [a, b]: [usize; 2]) -> bool {
        self.negative.is_some_and(|pairs| {
            let ends = if pairs.direction() == Direction::Directed {
                (a, b)
            } else {
                (a.min(b), a.max(b))
            };
            pairs
                .links()
                .binary_search_by_key(&ends, |link| link.ends())
                .is_ok()
        })
    }

    /// These pairs, in their order.
    pub(crate) fn asked(
        &self,
        core: &Core,
        pairs: &[Pair],
    ) -> Result<Vec<Suggestion>, DetectError> {
        let linked = Core::with_small_pieces(self.given)?;
        let all = Vec::from_iter(0..self.given.network.node_count());
        let mut scored = vec![None; pairs.len()];
        for (evidence, nodes) in [
            (core.evidence(), core.nodes()),
            (linked.evidence(), linked.nodes()),
            (self.given, &all),
        ] {
            let places = self.places(nodes);
            let in_part = |row: usize| {
                Some((
                    row,
                    [
                        places[pairs[row][0] as usize]?,
                        places[pairs[row][1] as usize]?,
                    ],
                ))
            };
            let due = Vec::from_iter(
                (0..pairs.len())
                    .filter(|&row| scored[row].is_none())
                    .filter_map(in_part),
            );
            if due.is_empty() {
                continue;
            }
            let features = self.features(evidence)?;
            let own = Vec::from_iter(due.iter().map(|&(_, [a, b])| features.graph.pair(a, b)));
            let scores = features.map(&own, |pair, sums| {
                self.model.score(&features.of(pair, sums))
            });
            for ((&(row, _), pair), score) in due.iter().zip(own).zip(scores) {
                scored[row] = Some(describe(&features, pair, pairs[row], score));
            }
        }
        Ok(scored.into_iter().flatten().collect())
    }

    fn features<'e>(&self, evidence: Evidence<'e>) -> Result<Features<'e>, DetectError> {
        Features::new(
            Graph::new(evidence, |_| true),
            evidence,
            self.is_weighted,
            self.seed,
        )
    }

    /// For each node of the whole network, its place among `nodes`.
    fn places(&self, nodes: &[usize]) -> Vec<Option<u32>> {
        let mut places = vec![None; self.given.network.node_count()];
        (0..)
            .zip(nodes)
            .for_each(|(place, &node)| places[node] = Some(place));
        places
    }
}

/// A `pair` of the features' graph, whose nodes are `ends` in the whole network.
fn describe(features: &Features, pair: Pair, ends: [u32; 2], score: f64) -> Suggestion {
    let graph = &features.graph;
    let [low, high] = graph.by_degree(pair);
    let is_beside =
        |&node: &u32| graph.has(graph.pair(node, high)) || graph.has(graph.pair(high, node));
    let neighbours = graph.edges.of(low as usize).iter().map(|edge| edge.node);
    Suggestion {
        ends,
        score,
        common_neighbours: neighbours.filter(is_beside).count(),
        same_module: features.blocks[USUAL].joins(pair),
        is_linked: graph.has(pair),
    }
}
