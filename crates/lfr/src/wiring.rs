//! Stage 4: configuration-model stub matching, within each community and then between them.
//!
//! A *stub* is one end of a link that has yet to be made: a node gets as many as its degree.
//! Nodes of high degree choose first, while partners are plentiful. A stub that finds no partner
//! trades with a link that exists; one that cannot is dropped, and too many drops are an error.
//! No node is left without a link.

use priormap_network::sort::Sort;
use priormap_network::{Direction, Link, Network, Partition};
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};
use rustc_hash::FxHashSet;

use crate::degrees::Degrees;
use crate::parameters::require;
use crate::{LfrError, Parameters};

/// A hub's last partners are a few stubs among all those of its community.
const PARTNER_TRIES: usize = 1000;

/// The links that a stub without a partner tries to trade with. Both bounds are guards against a
/// hang: lower ones would drop more stubs, and higher ones only delay a refusal.
const TRADE_TRIES: usize = 300;

/// The fraction of the links that may be dropped. It keeps the mean degree within 1% of the request.
const TOLERANCE: f64 = 0.01;

pub(crate) fn wire(
    parameters: &Parameters,
    degrees: &Degrees,
    communities: &Partition,
    rng: &mut impl Rng,
) -> Result<Network, LfrError> {
    let direction = parameters.direction;
    let stubs: usize = degrees.inside.iter().chain(&degrees.outside).sum();
    let wanted = if direction == Direction::Directed {
        stubs
    } else {
        stubs / 2
    };
    let mut wiring = Wiring {
        direction,
        links: Vec::with_capacity(wanted),
        present: FxHashSet::default(),
        unmatched: vec![0; parameters.nodes],
        drops_left: (TOLERANCE * wanted as f64) as usize + 1,
    };

    let mut sent = vec![0; parameters.nodes];
    for members in communities.members().iter() {
        let sources = even_stubs(
            members,
            members
                .iter()
                .map(|&node| degrees.inside[node as usize])
                .sum(),
            &mut sent,
            rng,
        );
        let wired = wiring.pair(members, &degrees.inside, sources, |a, b| a != b, rng);
        require(
            wired,
            "max_degree",
            "is too large for the communities to be wired without repeated links; lower it, or raise the community sizes",
        )?;
    }
    let everyone: Vec<u32> = (0..parameters.nodes as u32).collect();
    let sources = even_stubs(&everyone, degrees.outside.iter().sum(), &mut sent, rng);
    let apart =
        |a: u32, b: u32| communities.module_of(a as usize) != communities.module_of(b as usize);
    let wired = wiring.pair(&everyone, &degrees.outside, sources, apart, rng);
    require(
        wired,
        "max_size",
        "leaves too few communities to take the links that cross; lower it, or the mixing",
    )?;

    require(
        wiring.link_the_unlinked(parameters.max_degree, degrees, communities, rng),
        "max_degree",
        "leaves a node with no other to link to; raise it",
    )?;

    Ok(Network::new(parameters.nodes, direction, wiring.links).expect("links join existing nodes"))
}

/// Deals `count` out-stubs, each to a node that has sent the fewest so far.
fn even_stubs(nodes: &[u32], count: usize, sent: &mut [usize], rng: &mut impl Rng) -> Vec<u32> {
    let mut nodes = nodes.to_vec();
    nodes.shuffle(rng);
    let mut stubs = Vec::with_capacity(count);
    let mut level = nodes
        .iter()
        .map(|&node| sent[node as usize])
        .min()
        .unwrap_or(0);
    while stubs.len() < count {
        for &node in &nodes {
            if sent[node as usize] == level && stubs.len() < count {
                sent[node as usize] += 1;
                stubs.push(node);
            }
        }
        level += 1;
    }
    stubs
}

struct Wiring {
    direction: Direction,
    links: Vec<Link>,
    present: FxHashSet<(u32, u32)>,
    /// Each node's stubs that still need a source.
    unmatched: Vec<usize>,
    drops_left: usize,
}

impl Wiring {
    /// Gives each node `degrees[node]` links, from `sources` if directed and from each other if not.
    /// Returns whether few enough were dropped.
    fn pair(
        &mut self,
        nodes: &[u32],
        degrees: &[usize],
        mut sources: Vec<u32>,
        allowed: impl Fn(u32, u32) -> bool,
        rng: &mut impl Rng,
    ) -> bool {
        let mut nodes = nodes.to_vec();
        nodes.order_by_key(|&node| std::cmp::Reverse(degrees[node as usize]));
        nodes
            .iter()
            .for_each(|&node| self.unmatched[node as usize] = degrees[node as usize]);
        if self.direction == Direction::Undirected {
            sources = nodes
                .iter()
                .flat_map(|&node| std::iter::repeat_n(node, degrees[node as usize]))
                .collect();
        }
        self.present.clear();
        self.present.reserve(sources.len());
        let first_link = self.links.len();
        for target in nodes {
            for stubs in (1..=std::mem::take(&mut self.unmatched[target as usize])).rev() {
                let dropped = match self.draw(&mut sources, target, &allowed, rng) {
                    // Two stubs make a link, and an odd one out is nobody's fault.
                    None => stubs % 2 == 0,
                    Some(source) if self.is_free(source, target, &allowed) => {
                        self.add(source, target);
                        false
                    }
                    Some(source) => !self.trade(source, target, first_link, &allowed, rng),
                };
                let Some(left) = self.drops_left.checked_sub(usize::from(dropped)) else {
                    return false;
                };
                self.drops_left = left;
            }
        }
        true
    }

    /// Gives a link to each node that has lost all its stubs, inside its community if it was to have one
    /// there. Returns whether there were partners enough with a degree below `most`.
    fn link_the_unlinked(
        &mut self,
        most: usize,
        degrees: &Degrees,
        communities: &Partition,
        rng: &mut impl Rng,
    ) -> bool {
        let mut counts = vec![0; self.unmatched.len()];
        for link in &self.links {
            counts[link.source as usize] += 1;
            counts[link.target as usize] += 1;
        }
        // A directed link adds nothing to its source's in-degree.
        let most = if self.direction == Direction::Directed {
            usize::MAX
        } else {
            most
        };
        let members = communities.members();
        let members: Vec<&[u32]> = members.iter().collect();
        let with_room: Vec<u32> = (0..counts.len() as u32)
            .filter(|&node| counts[node as usize] < most)
            .collect();
        for node in 0..counts.len() {
            if counts[node] > 0 {
                continue;
            }
            let home = communities.module_of(node);
            let mut partner_among = |nodes: &[u32], is_inside: bool| {
                let (before, after) = nodes.split_at(rng.random_range(0..nodes.len()));
                let fits = |&other: &usize| {
                    other != node
                        && counts[other] < most
                        && (communities.module_of(other) == home) == is_inside
                };
                after
                    .iter()
                    .chain(before)
                    .map(|&other| other as usize)
                    .find(fits)
            };
            let mut pools = [(members[home], true), (&with_room[..], false)];
            if degrees.inside[node] == 0 {
                pools.reverse();
            }
            let Some(partner) = pools
                .into_iter()
                .find_map(|(nodes, is_inside)| partner_among(nodes, is_inside))
            else {
                return false;
            };
            self.add(partner as u32, node as u32);
            counts[partner] += 1;
            counts[node] += 1;
        }
        true
    }

    /// Takes a stub, if possible one that may link to `target`.
    fn draw(
        &mut self,
        sources: &mut Vec<u32>,
        target: u32,
        allowed: impl Fn(u32, u32) -> bool,
        rng: &mut impl Rng,
    ) -> Option<u32> {
        let undirected = self.direction == Direction::Undirected;
        let mut tries = 0;
        while !sources.is_empty() {
            priormap_network::stop::checkpoint();
            let index = rng.random_range(0..sources.len());
            let source = sources[index];
            if undirected && self.unmatched[source as usize] == 0 {
                // The node has had its turn, which used this stub.
                sources.swap_remove(index);
            } else if tries < PARTNER_TRIES.min(4 * sources.len())
                && !self.is_free(source, target, &allowed)
            {
                tries += 1;
            } else {
                self.unmatched[source as usize] -= usize::from(undirected);
                return Some(sources.swap_remove(index));
            }
        }
        None
    }

    /// Replaces some a → b with source → b and a → target.
    fn trade(
        &mut self,
        source: u32,
        target: u32,
        first_link: usize,
        allowed: impl Fn(u32, u32) -> bool,
        rng: &mut impl Rng,
    ) -> bool {
        for _ in 0..if self.links.len() > first_link {
            TRADE_TRIES
        } else {
            0
        } {
            let index = rng.random_range(first_link..self.links.len());
            let Link {
                source: mut a,
                target: mut b,
                ..
            } = self.links[index];
            if self.direction == Direction::Undirected && rng.random() {
                (a, b) = (b, a);
            }
            if self.is_free(source, b, &allowed)
                && self.is_free(a, target, &allowed)
                && self.key(source, b) != self.key(a, target)
            {
                self.present.remove(&self.key(a, b));
                self.links.swap_remove(index);
                self.add(source, b);
                self.add(a, target);
                return true;
            }
        }
        false
    }

    fn key(&self, source: u32, target: u32) -> (u32, u32) {
        match self.direction {
            Direction::Directed => (source, target),
            Direction::Undirected => (source.min(target), source.max(target)),
        }
    }

    fn is_free(&self, source: u32, target: u32, allowed: impl Fn(u32, u32) -> bool) -> bool {
        allowed(source, target) && !self.present.contains(&self.key(source, target))
    }

    fn add(&mut self, source: u32, target: u32) {
        self.present.insert(self.key(source, target));
        self.links.push(Link::new(source, target, 1.0));
    }
}
