//! The inputs of a prior: a link list of pseudo-counts, and coordinates from node attributes.

use priormap_network::{Coordinates, Direction, Link, Network};
use priormap_text::Bytes;

use crate::container::{Content, Unpacked};
use crate::error::{FormatError, Result, quote, quote_all};
use crate::input::sha256;
use crate::missing::is_missing;
use crate::names::Names;
use crate::pairs::{Lookup, end_columns};
use crate::plausibility::lists_both_ways;
use crate::read::LinkHeaders;
use crate::table::{Headers, Row, Table};
use crate::weights::{Weights, is_number, value};
use crate::{Decimal, Dialect, Input, ReadOptions, Source};

const BOTH_WAYS: &str = "lists every pair both ways, and the two were added up, as the network is undirected; list each pair once";

const NOT_A_COUNT: &str = "is not a pseudo-count; give 0, or a number from 1e-280 to 1e100";

impl Headers for Lookup {
    fn is_known(&self, row: &Row) -> bool {
        let names_no_node =
            row.width() > 2 && (0..2).all(|end| self.find(row.name(end), end).is_none());
        LinkHeaders(&ReadOptions::default()).is_known(row)
            || (names_no_node && !row.texts().any(is_number))
    }

    fn is_foreign(&self, _: &Row, _: &[Row]) -> bool {
        false
    }

    fn holds_nodes(&self, row: &Row, _: &[Row]) -> bool {
        !self.is_known(row)
    }

    fn has_hashtags(&self, sample: &[Row]) -> bool {
        LinkHeaders(&ReadOptions::default()).has_hashtags(sample)
    }
}

impl Input {
    /// Reads pseudo-counts: a row with a source, a target and a count, which is 1 if the file has none. They have the
    /// network's direction, and repeats add up.
    ///
    /// # Errors
    /// If a node is unknown, a count is negative or no number, or a pair is within one node type.
    pub fn read_prior(&mut self, bytes: Bytes) -> Result<()> {
        let checksum = sha256(&bytes);
        let file = Unpacked::open(bytes, Content::Links, &mut None)?;
        let mut dialect = Dialect::default();
        file.adapt(&mut dialect)?;
        let source = &file.source;
        let links = self.pseudo_counts(source, dialect)?;
        if self.dataset.network.direction() == Direction::Undirected && lists_both_ways(&links) {
            self.notes[1].push(source.error(BOTH_WAYS).in_full());
        }
        self.set_prior(links)
            .map_err(|error| source.error(error.message))?;
        self.origin.retain(|entry| entry.0 != "prior_sha256");
        self.origin.push(("prior_sha256", checksum));
        let prior = self.dataset.prior.as_ref().expect("it has been set");
        let (pairs, total) = (prior.links().len(), prior.total_weight());
        let note = source.error(format!(
            "a prior on {pairs} pairs, with {total:.1} pseudo-counts in all"
        ));
        self.amend(|understood| understood.push(note.in_full()));
        Ok(())
    }

    /// Takes pseudo-counts between nodes by their places.
    ///
    /// # Errors
    /// If a place is out of range, a count is negative or not finite, or a pair is within one node type.
    pub fn set_prior(&mut self, links: Vec<Link>) -> Result<()> {
        let network = &self.dataset.network;
        let wrong = |problem: String| FormatError::about("the prior", problem);
        let prior = Network::new(network.node_count(), network.direction(), links)
            .map_err(|error| wrong(error.to_string()))?;
        if let Some(problem) = prior
            .links()
            .iter()
            .find_map(|link| self.within_a_side(link))
        {
            return Err(wrong(problem));
        }
        self.dataset.prior = Some(prior);
        Ok(())
    }

    fn within_a_side(&self, link: &Link) -> Option<String> {
        let (types, (a, b)) = (self.dataset.types.as_ref()?, link.ends());
        (link.weight > 0.0 && types.side(a) == types.side(b)).then(|| {
            let [a, b, side] = [
                &self.dataset.names[a],
                &self.dataset.names[b],
                types.name_of(a),
            ]
            .map(quote);
            format!(
                "{a} and {b} are both of type {side}, so they cannot be linked; remove the pair"
            )
        })
    }

    fn pseudo_counts(&self, source: &Source, dialect: Dialect) -> Result<Vec<Link>> {
        let (lookup, dropped) = (Lookup::of(self), self.dropped.iter().collect::<Names>());
        let mut table = Table::open(source, dialect, &lookup);
        let ends = end_columns(&table);
        let mut others =
            (usize::from(table.has_index())..table.width()).filter(|column| !ends.contains(column));
        let column = match (
            table.usual(&["weight", "count"]),
            others.next(),
            others.next(),
        ) {
            (None, _, Some(_)) => {
                return Err(source.error_at(0, "has several columns that could be the counts; call one `count`, or remove the others"));
            }
            (named, only, _) => named.or(only),
        };
        let (mut counts, mut links, mut row) = (
            Weights::new(source, &ReadOptions::default()),
            Vec::new(),
            Row::default(),
        );
        let mut is_empty = true;
        while table.read(&mut row)? {
            is_empty = false;
            if ends.iter().any(|&end| dropped.get(row.name(end)).is_some()) {
                continue;
            }
            let [from, to] = lookup.pair(source, &row, ends)?;
            let text = column.map_or("1", |column| row.text(column));
            let problem = if text.starts_with('-') {
                "is negative; give a pseudo-count of 0 or more"
            } else {
                NOT_A_COUNT
            };
            let wrong = |_| source.error_at(row.at, format!("{} {problem}", quote(text)));
            let link = Link::new(from, to, counts.read(text, row.at).map_err(wrong)?);
            if let Some(problem) = self.within_a_side(&link) {
                return Err(source.error_at(row.at, problem));
            }
            links.push(link);
        }
        if let Some((at, text)) = counts.ambiguous() {
            let message = format!(
                "{} is ambiguous; write the counts with a decimal point and no thousands separator",
                quote(&text)
            );
            return Err(source.error_at(at, message));
        }
        if is_empty {
            return Err(source
                .error("has no pairs; give a row with a source, a target and a count for each"));
        }
        Ok(links)
    }

    /// Takes the nodes' coordinates from these numeric attributes. A node that lacks a value has none.
    ///
    /// # Errors
    /// If there is no such attribute, or a value is not a finite number.
    pub fn set_coordinates(&mut self, columns: &[impl AsRef<str>]) -> Result<()> {
        let wrong = |problem: String| FormatError::about("the node attributes", problem);
        let attributes = self.carried.nodes.open();
        let names = Vec::from_iter(
            attributes
                .declared
                .iter()
                .map(|declared| declared.name.as_str()),
        );
        let mut points = vec![Some(Vec::new()); self.dataset.names.len()];
        for column in columns.iter().map(|column| column.as_ref().trim()) {
            let key = attributes.key(column).or_else(|| {
                names
                    .iter()
                    .position(|name| name.eq_ignore_ascii_case(column))
            });
            let key = key.filter(|_| !column.is_empty()).ok_or_else(|| {
                let remedy = match names.is_empty() {
                    true => "give a node table with ⟨nodes⟩".into(),
                    false => format!("choose among {}", quote_all(names.iter().copied())),
                };
                wrong(format!(
                    "there is no column {} for ⟨near_columns⟩; {remedy}",
                    quote(column)
                ))
            })?;
            let texts = Vec::from_iter((0..points.len()).map(|node| attributes.value(node, key)));
            let values = numbers(&texts).map_err(|(node, problem)| {
                let [node, text, column] =
                    [&self.dataset.names[node], texts[node], column].map(quote);
                wrong(format!(
                    "node {node} has {text} in {column}, which is {problem}"
                ))
            })?;
            for (point, value) in points.iter_mut().zip(values) {
                *point = point
                    .take()
                    .zip(value)
                    .map(|(point, value)| [point, vec![value]].concat());
            }
        }
        let placed = points.iter().flatten().count();
        self.dataset.coordinates = Coordinates::new(points).filter(|_| placed > 1);
        if self.dataset.coordinates.is_none() {
            return Err(wrong("fewer than two nodes have a value in every one of ⟨near_columns⟩; choose other columns".into()));
        }
        let listed = Vec::from_iter(columns.iter().map(AsRef::as_ref)).join(",");
        let note = wrong(format!(
            "{placed} nodes have coordinates in {}",
            quote(&listed)
        ));
        self.origin.push(("near_columns", listed));
        self.amend(|understood| understood.push(note.in_full()));
        Ok(())
    }
}

/// A column's numbers, under the decimal mark that suits them all, or else the place and the fault of a cell.
fn numbers(texts: &[&str]) -> std::result::Result<Vec<Option<f64>>, (usize, &'static str)> {
    let [point, comma] = [Decimal::Point, Decimal::Comma].map(|mark| {
        let number = |(place, text): (usize, &&str)| match value(text, mark)
            .filter(|value| value.is_finite())
        {
            None if !text.is_empty() && !is_missing(text) => {
                Err((place, "not a finite number; correct it"))
            }
            number => Ok(number),
        };
        texts
            .iter()
            .enumerate()
            .map(number)
            .collect::<std::result::Result<Vec<_>, _>>()
    });
    match (
        point,
        comma,
        texts.iter().position(|text| text.contains(',')),
    ) {
        (Ok(_), Ok(_), Some(place)) => Err((
            place,
            "ambiguous; write it with a decimal point and no thousands separator",
        )),
        (Err(first), Err(second), _) => Err(first.max(second)),
        (point, comma, _) => point.or(comma),
    }
}
