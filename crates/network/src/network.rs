//! A weighted graph as a sorted edge list.

use std::ops::RangeInclusive;

/// Whether a link can be walked one way or both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From source to target only.
    Directed,
    /// Both ways, with the same weight.
    Undirected,
}

impl Direction {
    /// The ends of a link in canonical order: the lower first, unless it is directed.
    #[inline]
    pub fn canonical<T: Ord>(self, [source, target]: [T; 2]) -> [T; 2] {
        if self == Self::Undirected && target < source {
            [target, source]
        } else {
            [source, target]
        }
    }

    /// `"directed"` or `"undirected"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Directed => "directed",
            Self::Undirected => "undirected",
        }
    }
}

/// A weighted link.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    /// The node it leaves.
    pub source: u32,
    /// The node it reaches.
    pub target: u32,
    /// Its weight: in a sample of observations, the number of multiedges.
    pub weight: f64,
}

impl Link {
    /// The positive weights that a network takes. Within them no flow overflows.
    pub const WEIGHTS: RangeInclusive<f64> = 1e-280..=1e100;

    /// A link from `source` to `target`.
    pub fn new(source: u32, target: u32, weight: f64) -> Self {
        Self {
            source,
            target,
            weight,
        }
    }

    /// The source and the target, as indices.
    #[inline]
    pub fn ends(&self) -> (usize, usize) {
        (self.source as usize, self.target as usize)
    }
}

/// Why links do not make a network.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum NetworkError {
    /// A link names a node that does not exist.
    #[error("a link names node {0}, but nodes count from 0 and there are {1}")]
    NoSuchNode(u32, usize),
    /// A weight is neither 0 nor in [`Link::WEIGHTS`].
    #[error("weight {0:e} is neither 0 nor between 1e-280 and 1e100; rescale the weights")]
    Weight(f64),
    /// There are more nodes or links than 32-bit indices can address.
    #[error(
        "a network holds at most {} nodes and as many links",
        Network::MAX_SIZE
    )]
    TooLarge,
}

/// A fixed set of nodes, and the links between them.
///
/// Links are sorted by source and target, each pair occurs once, and weights are positive.
/// An undirected link has `source <= target`.
#[derive(Clone, Debug, PartialEq)]
pub struct Network {
    node_count: usize,
    direction: Direction,
    links: Vec<Link>,
}

impl Network {
    /// The most nodes, and the most links, in a network.
    const MAX_SIZE: usize = 2_000_000_000;

    /// Builds a network. Repeated links add up, and a link of weight 0 is no link.
    ///
    /// # Errors
    /// If a link names a node that does not exist or has a weight outside [`Link::WEIGHTS`], or if
    /// there are over two billion nodes or links.
    pub fn new(
        node_count: usize,
        direction: Direction,
        mut links: Vec<Link>,
    ) -> Result<Self, NetworkError> {
        if node_count.max(links.len()) > Self::MAX_SIZE {
            return Err(NetworkError::TooLarge);
        }
        for link in &mut links {
            let last = link.source.max(link.target);
            if last as usize >= node_count {
                return Err(NetworkError::NoSuchNode(last, node_count));
            }
            if link.weight != 0.0 && !Link::WEIGHTS.contains(&link.weight) {
                return Err(NetworkError::Weight(link.weight));
            }
            if direction == Direction::Undirected {
                link.source = link.source.min(link.target);
                link.target = last;
            }
        }
        links.retain(|link| link.weight > 0.0);
        // Sorting by weight too fixes the order of each sum, and so its last bit.
        links.sort_unstable_by_key(|link| {
            (
                u64::from(link.source) << 32 | u64::from(link.target),
                link.weight.to_bits(),
            )
        });
        links.dedup_by(|repeat, first| {
            let same = repeat.ends() == first.ends();
            if same {
                first.weight += repeat.weight;
            }
            same
        });
        links.shrink_to_fit();
        Ok(Self {
            node_count,
            direction,
            links,
        })
    }

    /// The same nodes and links with new weights, asked for in link order.
    /// Links whose new weight is not positive are left out.
    pub fn reweighted(&self, mut weight: impl FnMut(&Link) -> f64) -> Self {
        let mut links = Vec::with_capacity(self.links.len());
        let all = self.links.iter().map(|link| Link {
            weight: weight(link),
            ..*link
        });
        links.extend(all.filter(|link| link.weight > 0.0));
        Self { links, ..*self }
    }

    /// The network among `nodes`, renumbered from 0 in their order. None may occur twice.
    ///
    /// # Panics
    /// If one of them does not exist.
    pub fn among(&self, nodes: &[usize]) -> Self {
        let mut renumbered = vec![None; self.node_count];
        for (new, &old) in (0..).zip(nodes) {
            renumbered[old] = Some(new);
        }
        let kept = |link: &Link| {
            let (source, target) = link.ends();
            let ends = self
                .direction
                .canonical([renumbered[source]?, renumbered[target]?]);
            Some(Link::new(ends[0], ends[1], link.weight))
        };
        let mut links = Vec::from_iter(self.links.iter().filter_map(kept));
        links.sort_unstable_by_key(|link| u64::from(link.source) << 32 | u64::from(link.target));
        Self {
            node_count: nodes.len(),
            direction: self.direction,
            links,
        }
    }

    /// Each node's strength: the weight of its links, or in a directed network of those that leave it.
    pub fn strengths(&self) -> Vec<f64> {
        let mut strengths = vec![0.0; self.node_count];
        self.for_each_entry(|node, _, weight| strengths[node] += weight);
        strengths
    }

    /// N, the number of nodes, with or without links.
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// Whether the links are directed.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// The links, an undirected one once.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// Visits each entry w_ij of the weight matrix as `(i, j, w)`: an undirected link both ways,
    /// and a self-link once.
    #[inline]
    pub fn for_each_entry(&self, mut visit: impl FnMut(usize, usize, f64)) {
        // The adapters of `entries` are not always inlined, and are then much slower than this loop.
        let is_undirected = self.direction == Direction::Undirected;
        for link in &self.links {
            let (source, target) = link.ends();
            visit(source, target, link.weight);
            if is_undirected && source != target {
                visit(target, source, link.weight);
            }
        }
    }

    /// The same entries, in the same order, as an iterator.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.links.iter().flat_map(|link| {
            let (source, target) = link.ends();
            let is_mirrored = self.direction == Direction::Undirected && source != target;
            std::iter::once((source, target, link.weight)).chain(is_mirrored.then_some((
                target,
                source,
                link.weight,
            )))
        })
    }

    /// The sum of the link weights.
    pub fn total_weight(&self) -> f64 {
        self.links.iter().fold(0.0, |sum, link| sum + link.weight)
    }

    /// Whether any link has a weight other than 1.
    pub fn is_weighted(&self) -> bool {
        self.links().iter().any(|link| link.weight != 1.0)
    }

    /// The mean link weight, or 0 without links.
    pub fn mean_weight(&self) -> f64 {
        self.total_weight() / self.links.len().max(1) as f64
    }

    /// For each node, whether it has no link at all.
    pub fn isolated(&self) -> Vec<bool> {
        let mut isolated = vec![true; self.node_count];
        for (source, target) in self.links.iter().map(Link::ends) {
            isolated[source] = false;
            isolated[target] = false;
        }
        isolated
    }

    /// For each node, whether it has no link to another. It may have a self-link.
    pub fn unlinked(&self) -> Vec<bool> {
        let mut unlinked = vec![true; self.node_count];
        for (source, target) in self.links.iter().map(Link::ends) {
            if source != target {
                unlinked[source] = false;
                unlinked[target] = false;
            }
        }
        unlinked
    }

    /// The fraction of the total weight that is in self-links, or 0 without links.
    pub fn self_link_share(&self) -> f64 {
        let own = self.links.iter().filter(|link| link.source == link.target);
        own.fold(0.0, |sum, link| sum + link.weight) / self.total_weight().max(f64::MIN_POSITIVE)
    }

    /// How many nodes have no link at all.
    pub fn isolated_count(&self) -> usize {
        self.isolated().into_iter().filter(|&alone| alone).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_add_up_and_zero_is_no_link() {
        let links = [(2, 1, 1.0), (1, 2, 2.0), (2, 1, 0.5), (0, 3, 0.0)]
            .map(|(s, t, w)| Link::new(s, t, w));
        let network = Network::new(4, Direction::Directed, links.to_vec()).unwrap();
        assert_eq!(
            network.links(),
            [Link::new(1, 2, 2.0), Link::new(2, 1, 1.5)]
        );
        assert_eq!(network.isolated(), [true, false, false, true]);
    }

    #[test]
    fn bad_links_are_refused() {
        let build = |link| Network::new(2, Direction::Directed, vec![link]);
        assert_eq!(
            build(Link::new(0, 2, 1.0)),
            Err(NetworkError::NoSuchNode(2, 2))
        );
        for weight in [-1.0, f64::NAN, f64::INFINITY, 1e300, 1e-300] {
            assert!(matches!(
                build(Link::new(0, 1, weight)),
                Err(NetworkError::Weight(_))
            ));
        }
    }
}
