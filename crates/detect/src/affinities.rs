//! The block model's affinity matrix, significance test and verbal description.

pub use priormap_blocks::BlockTest;
use priormap_network::sort::Sort;
use priormap_network::{Direction, Link, Network};
use priormap_text::Criterion;
use priormap_text::message::{and_list, p_value};

/// A sentence names the partners of at most 8 blocks, and 3 for each.
const MOST_DESCRIBED: usize = 8;
const MOST_PARTNERS: usize = 3;

/// A block mainly receives if it sends under a quarter of its strength.
const RECEIVER: f64 = 0.25;

/// The outcome of the method `blocks`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Blocks {
    /// The significance test. None if the number of blocks was given.
    pub test: Option<BlockTest>,
    /// For each ordered pair of blocks that a link could join, by their numbers. Small connected components are left out.
    pub affinities: Vec<Affinity>,
    /// The mean of a block's affinity to itself over its highest. It is 1 for modules, and near 0 for roles.
    pub self_affinity: f64,
}

/// How one block links to another.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Affinity {
    /// The block that the links leave, and the one that they reach, each numbered from 1 by decreasing flow.
    pub blocks: [usize; 2],
    /// Their observed weight over its expectation under the null model, smoothed.
    pub value: f64,
    /// The same ratio without smoothing, which is 0 if they have no link.
    pub observed: f64,
    /// Their fraction of the first block's strength, which in a directed network includes the links that come in.
    pub share: f64,
}

impl Blocks {
    /// The significance test, unless the number of blocks was given.
    pub fn criterion(&self) -> Option<Criterion> {
        let test = self.test?;
        let name = "Held-out gain of blocks (bits)";
        Some(Criterion::at_least(name, test.bits, test.bits_needed).with_p_value(test.p_value))
    }

    /// The outcome of that test, in a sentence.
    pub fn verdict(&self) -> Option<String> {
        let test = self.test?;
        let better = if test.is_significant() {
            "better"
        } else {
            "no better"
        };
        Some(format!(
            "The blocks predict held-out links {better} than a degree-corrected null model ({}).",
            p_value(test.p_value)
        ))
    }

    /// Whether the graph that joins each block to its main partners is connected, as in a food chain.
    pub fn are_joined(&self) -> bool {
        let rows = Vec::from_iter(self.affinities.chunk_by(|a, b| a.blocks[0] == b.blocks[0]));
        let mut joins = Vec::new();
        for row in &rows {
            if let Pattern::LinksTo(partners) = Pattern::of(row) {
                joins.extend(
                    partners
                        .iter()
                        .map(|&to| Link::new(row[0].blocks[0] as u32, to as u32, 1.0)),
                );
            }
        }
        let count = self
            .affinities
            .iter()
            .map(|to| to.blocks[0] + 1)
            .max()
            .unwrap_or(0);
        let pieces = Network::new(count, Direction::Undirected, joins)
            .expect("each block has a row")
            .pieces();
        rows.iter()
            .all(|row| pieces.module_of(row[0].blocks[0]) == pieces.module_of(rows[0][0].blocks[0]))
    }

    /// The connection patterns of the largest blocks, in a few sentences. It is empty for one block.
    pub fn description(&self) -> String {
        let rows = Vec::from_iter(self.affinities.chunk_by(|a, b| a.blocks[0] == b.blocks[0]));
        // Blocks with the same habit share a sentence.
        let mut patterns: Vec<(Pattern, Vec<String>)> = Vec::new();
        for row in rows.iter().take(MOST_DESCRIBED).filter(|_| rows.len() > 1) {
            let (pattern, block) = (Pattern::of(row), row[0].blocks[0].to_string());
            match patterns.iter_mut().find(|known| known.0 == pattern) {
                Some((_, blocks)) => blocks.push(block),
                None => patterns.push((pattern, vec![block])),
            }
        }
        let mut sentences = Vec::from_iter(
            patterns
                .iter()
                .map(|(pattern, blocks)| pattern.sentence(blocks)),
        );
        let others = rows.len().saturating_sub(MOST_DESCRIBED);
        sentences
            .extend((others > 0).then(|| format!("The affinity matrix has {others} more blocks.")));
        sentences.join(" ")
    }
}

/// A block's connection pattern.
#[derive(PartialEq)]
enum Pattern {
    Receives,
    Assortative,
    /// The blocks that receive at least half as much excess weight as its strongest partner.
    LinksTo(Vec<usize>),
}

impl Pattern {
    fn of(row: &[Affinity]) -> Self {
        if row.iter().map(|to| to.share).sum::<f64>() < RECEIVER {
            return Self::Receives;
        }
        let excess = |to: &Affinity| to.share * (1.0 - 1.0 / to.value);
        let mut ranked = Vec::from(row);
        ranked.order_by(|a, b| excess(b).total_cmp(&excess(a)));
        let is_partner =
            |to: &&Affinity| excess(to) > 0.0 && excess(to) >= excess(&ranked[0]) / 2.0;
        let mut partners = Vec::from_iter(
            ranked
                .iter()
                .filter(is_partner)
                .take(MOST_PARTNERS)
                .map(|to| to.blocks[1]),
        );
        partners.order();
        if partners == [row[0].blocks[0]] {
            Self::Assortative
        } else {
            Self::LinksTo(partners)
        }
    }

    fn sentence(&self, blocks: &[String]) -> String {
        let (plural, s, itself) = if blocks.len() == 1 {
            ("", "s", "itself")
        } else {
            ("s", "", "themselves")
        };
        let pattern = match self {
            Self::Receives => format!("mainly receive{s} links"),
            Self::Assortative => format!("link{s} mainly to {itself}"),
            Self::LinksTo(partners) if partners.is_empty() => format!("favour{s} no block"),
            Self::LinksTo(partners) => {
                let noun = if partners.len() == 1 {
                    "block"
                } else {
                    "blocks"
                };
                let partners = Vec::from_iter(partners.iter().map(usize::to_string));
                format!("link{s} mainly to {noun} {}", and_list(&partners))
            }
        };
        format!("Block{plural} {} {pattern}.", and_list(blocks))
    }
}
