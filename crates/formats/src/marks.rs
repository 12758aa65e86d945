//! Run-length encoding of each link's layer or spells, by file position.

use priormap_network::sort::Sort;
use priormap_network::{Direction, Link, Network};
use priormap_text::memory;

use crate::error::Result;
use crate::names::Names;
use crate::{LayerOptions, Source, Spell};

/// The name of a file's only layer, which it has so as to keep its events.
pub(crate) const WHOLE_FILE: &str = "\0";

/// A layer's name and network, and if the events are known, its rows with theirs.
pub(crate) type Layer = (String, Network, Vec<(Link, u32)>);

/// A reader marks each place in the file from which the links are of another layer.
#[derive(Default)]
pub(crate) struct Marks {
    pub(crate) names: Names,
    /// The column that holds them, such as `column "year"`.
    pub(crate) column: Option<String>,
    /// The position of each spell. It holds up to the next position; a link with several has them at one.
    positions: Vec<u32>,
    spells: Vec<Spell<usize>>,
}

impl Marks {
    /// Says that the links from the position `at` on are of this layer.
    pub(crate) fn mark(&mut self, name: &str, at: usize) {
        let spell = Spell::At(self.names.node(name) as usize);
        if self.spells.last() != Some(&spell) {
            self.positions.push(at as u32);
            self.spells.push(spell);
        }
    }

    /// Says that the link at the position `at` lasts from a start to an end. An empty one is open.
    pub(crate) fn mark_spell(&mut self, ends: [&str; 2], has_end: bool, at: usize) {
        let [start, end] =
            ends.map(|time| (!time.is_empty()).then(|| self.names.node(time) as usize));
        self.positions.push(at as u32);
        self.spells.push(match end {
            Some(end) if !has_end => Spell::Before(start, end),
            _ => Spell::Between(start, end),
        });
    }

    /// The layers. `links` have their positions and any events, and are on this number of nodes.
    pub(crate) fn split(
        &self,
        links: impl Iterator<Item = ((Link, u32), Option<u32>)>,
        (nodes, direction): (usize, Direction),
        source: &Source,
        options: &LayerOptions,
    ) -> Result<Vec<Layer>> {
        let (names, ranges) = options.cut(&self.names.list, &self.spells).map_err(
            |(spell, problem)| match spell {
                Some(spell) => source.error_at(self.positions[spell] as usize, problem),
                None => source.error(problem),
            },
        )?;
        // A link is copied to each layer, and again into its network.
        let copies: u64 = ranges.iter().map(|range| range.len() as u64).sum();
        memory::require(2 * copies * size_of::<Link>() as u64)
            .map_err(|shortage| source.error(shortage.to_read()))?;
        let (mut lists, mut layers) = (vec![Vec::new(); names.len()], Vec::new());
        let mut events = vec![Vec::new(); names.len()];
        for ((link, at), event) in links.filter(|((link, _), _)| link.weight > 0.0) {
            let passed = &self.positions[..self.positions.partition_point(|&own| own <= at)];
            let own = passed
                .iter()
                .rev()
                .take_while(|&own| Some(own) == passed.last())
                .count();
            if own == 0 {
                return Err(source.error_at(
                    at as usize,
                    "this link has no layer, though later ones have; give it one",
                ));
            }
            layers.clear();
            layers.extend(
                ranges[passed.len() - own..passed.len()]
                    .iter()
                    .cloned()
                    .flatten(),
            );
            layers.order();
            layers.dedup();
            for &layer in &layers {
                lists[layer].push(link);
                events[layer].extend(event.map(|event| (link, event)));
            }
        }
        let network = |links| {
            Network::new(nodes, direction, links).map_err(|error| source.error(error.to_string()))
        };
        names
            .into_iter()
            .zip(lists)
            .zip(events)
            .map(|((name, links), events)| Ok((name, network(links)?, events)))
            .collect()
    }
}
