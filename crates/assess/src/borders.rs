//! The openness of each module, and the limit below which it is well separated.
//!
//! A module's openness is the larger of those of its [borders](crate::bands) with its two closest neighbours, by w(A,
//! B) / √(s(A) · s(B)). The search cuts a continuum at its sparsest places, which are sparser by chance when few nodes
//! carry the links. So the limit decreases with the unevenness u:
//!
//! ```text
//! limit = 0.7 · exp(−4 · u)
//! ```
//!
//! This gives 0.62 for a dense block (u = 0.03) and 0.14 for a sparse line (u = 0.4). Both constants were set on draws
//! of the generated families in `scripts/generators/continua.py` and `scripts/generators/derived.py`, other than those that
//! `scripts/studies/verdicts.py` reports.
//!
//! The fewer observations a node has, the more freely the search places the cut where links happen to be few. So in a sparse
//! network the *mean* limit is lowered by 2 Poisson standard errors of the number of links that would cross all borders at
//! that limit. The constants were set on draws of the same families and of a sparse survey, with the real networks in view.
//!
//! Square roots mask communities that lie only in the weights, and raw weights are dominated by a few heavy links. So a
//! weighted network is measured both ways, and the lower ratio of mean openness to mean limit counts.

use std::collections::{BTreeMap, BTreeSet};

use priormap_detect::{Budget, Core, View};
use priormap_network::sort::Sort;
use priormap_network::{Link, Network, Partition, Types, parallel, stop};
use priormap_subsample::stream;
use priormap_text::Criterion;
use rand::seq::SliceRandom;

use crate::bands::{Reading, TwoModules};

/// limit = 0.7 · exp(−4 · u).
const EVEN_LIMIT: f64 = 0.7;
const LIMIT_DECAY: f64 = 4.0;

/// The mean limit is lowered by 2 standard errors up to 4 observations per node, and by none from 8.
const WIDEST_MARGIN: f64 = 2.0;
const SPARSE: f64 = 4.0;

/// Openness is capped at 1.5, so that one wild ratio cannot sway a mean.
const MOST_OPEN: f64 = 1.5;

/// A module of one or two nodes is no group, and has no border.
const LEAST_NODES: usize = 3;

/// An openness, and the limit below which it shows a gap.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Openness {
    /// The density of links across a border, over that beside it. It is 0 across a gap, and near 1 on a smooth gradient.
    pub value: f64,
    /// The value below which a chance gap is unlikely.
    pub limit: f64,
}

/// The borders of one partition.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Borders {
    /// The openness of each module. None for one of under three nodes, a small component, or if no border could be read.
    pub modules: Vec<Option<Openness>>,
    /// Each border that was read: its two modules, and its openness.
    pub pairs: Vec<([usize; 2], f64)>,
    /// The mean over the modules, by their strength. Its limit allows for sampling noise.
    pub mean: Option<Openness>,
    /// Each module's share of the strength, in the square-root weights.
    pub shares: Vec<f64>,
}

impl Borders {
    /// Measures a partition of the whole network in its core.
    pub(crate) fn measure(core: &Core, whole: &Partition, seed: u64) -> Self {
        let roots = View::Roots.of(core.evidence().network);
        let partition = core.restrict(whole);
        let graph = ModuleGraph::new(&roots, &partition);
        let neighbours = graph.closest_neighbours();
        let readings = graph.read(&neighbours, core.evidence().types, seed);
        let numbers = core.module_numbers(whole);
        let of_view = |view: usize| {
            let mut borders = Self {
                modules: vec![None; whole.module_count()],
                pairs: Vec::new(),
                mean: None,
                shares: vec![0.0; whole.module_count()],
            };
            let reading = |pair: &[usize; 2]| readings.get(pair)?[view];
            for (module, pairs) in neighbours.iter().enumerate() {
                borders.shares[numbers[module]] = graph.shares[module];
                let own = Vec::from_iter(pairs.iter().filter_map(reading));
                if graph.members[module].len() >= LEAST_NODES
                    && (pairs.is_empty() || !own.is_empty())
                {
                    borders.modules[numbers[module]] = Some(Openness::of(&own));
                }
            }
            let border = |pair: &[usize; 2]| {
                Some((
                    pair.map(|module| numbers[module]),
                    reading(pair)?.openness.min(MOST_OPEN),
                ))
            };
            borders.pairs = readings.keys().filter_map(border).collect();
            borders.mean = borders.mean_over(&numbers);
            borders
        };
        let excess = |borders: &Self| {
            borders
                .mean
                .map_or(f64::INFINITY, |mean| mean.value / mean.limit)
        };
        let [by_roots, by_weights] = [0, 1].map(of_view);
        let view = usize::from(excess(&by_weights) < excess(&by_roots));
        let mut borders = if view == 1 { by_weights } else { by_roots };
        let expected: f64 = readings
            .values()
            .filter_map(|views| views[view])
            .map(|reading| reading.expected_across)
            .sum();
        if let Some(mean) = borders.mean.as_mut().filter(|_| expected > 0.0) {
            mean.limit *= libm::exp(-margin(&roots) / (expected * mean.limit).sqrt());
        }
        borders
    }

    /// The modules come in the core's order, so that not even the last bit depends on the nodes' names.
    fn mean_over(&self, modules: &[usize]) -> Option<Openness> {
        let [mut value, mut limit, mut total] = [0.0; 3];
        for &module in modules {
            if let Some(own) = self.modules[module] {
                value += self.shares[module] * own.value;
                limit += self.shares[module] * own.limit;
                total += self.shares[module];
            }
        }
        (total > 0.0).then(|| Openness {
            value: value / total,
            limit: limit / total,
        })
    }
}

/// The margin on the mean limit, in standard errors. The lightest link counts as one observation.
fn margin(roots: &Network) -> f64 {
    let weights = || roots.links().iter().map(|link| link.weight * link.weight);
    let observations = weights().sum::<f64>() / weights().fold(f64::INFINITY, f64::min);
    WIDEST_MARGIN * (2.0 - observations / roots.node_count() as f64 / SPARSE).clamp(0.0, 1.0)
}

impl Openness {
    /// Of a module with these borders. Without any, it is 0.
    fn of(readings: &[Reading]) -> Self {
        let squares: f64 = readings
            .iter()
            .map(|reading| reading.squared_unevenness)
            .sum();
        let unevenness = (squares / readings.len().max(1) as f64).sqrt();
        let most = readings
            .iter()
            .map(|reading| reading.openness)
            .fold(0.0, f64::max);
        Self {
            value: most.min(MOST_OPEN),
            limit: EVEN_LIMIT * libm::exp(-LIMIT_DECAY * unevenness),
        }
    }

    /// Whether it is below its limit.
    pub fn is_gap(self) -> bool {
        self.value < self.limit
    }
}

/// The value, and the limit in brackets.
impl std::fmt::Display for Openness {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [value, limit] = Criterion::below("", self.value, self.limit).formatted();
        write!(f, "{value} ({limit})")
    }
}

/// A network's links, sorted by the modules that they join.
struct ModuleGraph<'a> {
    roots: &'a Network,
    partition: &'a Partition,
    members: Vec<Vec<u32>>,
    /// Each node's place among its module's members.
    places: Vec<u32>,
    shares: Vec<f64>,
    /// By their two modules, the lower first.
    links: BTreeMap<[usize; 2], Vec<Link>>,
}

impl<'a> ModuleGraph<'a> {
    fn new(roots: &'a Network, partition: &'a Partition) -> Self {
        let (mut links, mut shares) = (
            BTreeMap::<_, Vec<Link>>::new(),
            vec![0.0; partition.module_count()],
        );
        let ends = 2.0 * roots.total_weight();
        for link in roots.links() {
            let [a, b] = [link.source, link.target].map(|node| partition.module_of(node as usize));
            links.entry([a.min(b), a.max(b)]).or_default().push(*link);
            shares[a] += link.weight / ends;
            shares[b] += link.weight / ends;
        }
        let members: Vec<Vec<u32>> = partition.members().iter().map(Vec::from).collect();
        let mut places = vec![0; partition.node_count()];
        for (&node, place) in members.iter().flat_map(|nodes| nodes.iter().zip(0..)) {
            places[node as usize] = place;
        }
        Self {
            roots,
            partition,
            members,
            places,
            shares,
            links,
        }
    }

    /// For each module, its borders with its two closest neighbours.
    fn closest_neighbours(&self) -> Vec<Vec<[usize; 2]>> {
        let mut borders = vec![Vec::new(); self.members.len()];
        for (&[a, b], links) in &self.links {
            if a != b && self.members[a].len().min(self.members[b].len()) >= LEAST_NODES {
                let weight: f64 = links.iter().map(|link| link.weight).sum();
                let closeness = weight / (self.shares[a] * self.shares[b]).sqrt();
                borders[a].push((closeness, [a, b]));
                borders[b].push((closeness, [a, b]));
            }
        }
        let closest = |mut own: Vec<(f64, [usize; 2])>| {
            own.order_by(|a, b| b.0.total_cmp(&a.0));
            own.iter().take(2).map(|border| border.1).collect()
        };
        borders.into_iter().map(closest).collect()
    }

    /// The links within and between two modules.
    fn links_of(&self, [a, b]: [usize; 2]) -> impl Iterator<Item = &Vec<Link>> {
        [[a, a], [a, b], [b, b]]
            .into_iter()
            .filter_map(|pair| self.links.get(&pair))
    }

    /// Measures as many of these borders as the budget allows, with square-root and with raw weights.
    fn read(
        &self,
        neighbours: &[Vec<[usize; 2]>],
        types: Option<&Types>,
        seed: u64,
    ) -> BTreeMap<[usize; 2], [Option<Reading>; 2]> {
        let size = |&pair: &[usize; 2]| (self.links_of(pair).map(Vec::len).sum::<usize>(), pair);
        let (mut spent, all) = (0, self.roots.links().len());
        let is_affordable = |(links, _): &(usize, _)| {
            spent += links;
            spent <= Budget::for_links(all).border_passes * all
        };
        let by_size = BTreeSet::from_iter(neighbours.iter().flatten().map(size));
        let pairs = Vec::from_iter(by_size.into_iter().take_while(is_affordable));
        let views = [|root| root, |root| root * root].map(|weight_of: fn(f64) -> f64| {
            let seen = self.roots.reweighted(|link| weight_of(link.weight));
            (weight_of, seen.strengths(), seen.mean_weight())
        });
        let is_weighted = self.roots.is_weighted();
        let read = |&(_, pair): &(usize, [usize; 2])| {
            stop::checkpoint();
            let nodes = || {
                pair.iter()
                    .flat_map(|&module| &self.members[module])
                    .map(|&node| node as usize)
            };
            let two = TwoModules {
                first: self.members[pair[0]].len(),
                sides: types.map(|types| nodes().map(|node| types.side(node)).collect()),
                links: self.renumbered(pair, seed),
            };
            let own = |strengths: &[f64]| Vec::from_iter(nodes().map(|node| strengths[node]));
            let bands = two.bands(&own(&views[0].1));
            let in_view = |(weight_of, strengths, unit): &(_, Vec<f64>, f64)| {
                two.read(&bands, &own(strengths), *weight_of, *unit)
            };
            let by_roots = in_view(&views[0]);
            (
                pair,
                [
                    by_roots,
                    if is_weighted {
                        in_view(&views[1])
                    } else {
                        by_roots
                    },
                ],
            )
        };
        BTreeMap::from_iter(parallel::map(true, &pairs, read))
    }

    /// The links of two modules in random order, with the nodes of the first numbered before those of the second.
    fn renumbered(&self, [a, b]: [usize; 2], seed: u64) -> Vec<Link> {
        let place = |node: u32| {
            let module = self.partition.module_of(node as usize);
            let before = if module == a {
                0
            } else {
                self.members[a].len()
            };
            before as u32 + self.places[node as usize]
        };
        let links = self.links_of([a, b]).flatten();
        let mut links = Vec::from_iter(
            links.map(|link| Link::new(place(link.source), place(link.target), link.weight)),
        );
        links.shuffle(&mut stream(seed, &[&"border", &a, &b]));
        links
    }
}
