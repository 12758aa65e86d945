//! Plausibility checks on a link list's interpretation, by its values.
//!
//! A reading is refused only if it makes no network. Otherwise a doubt is a warning, with the options that give the other reading.

use rustc_hash::FxHashMap;

use super::columns::Columns;
use super::meaning::{LEAST_ROWS, Meaning};
use super::selection::names_in;
use super::survey::{SAME_NODES, question};
use super::values::Column;
use crate::draft::{Draft, MEASUREMENTS};
use crate::error::{Result, quote};
use crate::plausibility::{lists_both_ways, many_both_ways};
use crate::read::vocabulary::{
    are_directed, difference, is_negative, is_never_weight, is_setting, is_weight,
};
use crate::table::{Row, Table, counts_rows};
use crate::weights::is_number;
use crate::{Delimiter, ReadOptions};

/// A reading, with a long sample of its rows.
pub(super) struct Reading<'a> {
    pub(super) table: &'a Table<'a>,
    pub(super) rows: &'a [Row<'a>],
    pub(super) columns: &'a Columns,
    pub(super) options: &'a ReadOptions,
    /// The columns that nothing has been taken from.
    pub(super) unused: Vec<usize>,
}

impl Reading<'_> {
    fn column(&self, index: usize) -> Column<'_> {
        Column::of(self.rows, index)
    }

    fn meaning(&self, column: usize) -> Meaning {
        Meaning::of(self.rows, column, self.columns.ends)
    }

    /// The unused columns among the first 32, but for those that only describe an end.
    fn about_links(&self) -> impl Iterator<Item = usize> {
        let describes = |column, end| {
            2 * self.column(end).distinct().len() <= self.rows.len()
                && self.column(end).determines(self.column(column))
        };
        self.unused
            .iter()
            .copied()
            .take(32)
            .filter(move |&column| !self.columns.ends.iter().any(|&end| describes(column, end)))
    }

    /// Refuses a reading that falls into pairs or stars because its rows are not links, or that merges nodes.
    pub(super) fn check(&self) -> Result<()> {
        let falls_apart = self
            .columns
            .ends
            .iter()
            .any(|&end| self.column(end).is_unique());
        let problem = self
            .about_lists(&[";", "|"])
            .filter(|_| falls_apart)
            .or_else(|| self.about_long_form())
            // Names may be unique all the same, so for them it is a warning.
            .or_else(|| {
                Some(
                    self.about_parts()
                        .filter(|_| self.table.is_numeric(self.columns.ends[0]))?
                        + "; if not, give ⟨input_format=links⟩",
                )
            });
        match problem.filter(|_| self.options.format.is_none()) {
            Some(problem) => Err(self.table.source.error_at(self.rows[0].at, problem)),
            None => Ok(()),
        }
    }

    /// An end has lists if its cells have differing numbers of parts, and a part recurs in another place.
    fn about_lists(&self, marks: &[&str]) -> Option<String> {
        let has_lists = |&(end, mark): &(usize, &str)| {
            let cells = self.column(end).distinct();
            let mut places: FxHashMap<_, [bool; 2]> = FxHashMap::default();
            let mut with_parts = [0; 3];
            for cell in cells.iter().filter(|cell| cell.contains(mark)) {
                let names = Vec::from_iter(names_in(cell, mark));
                with_parts[names.len().clamp(1, 3) - 1] += 1;
                for (place, name) in names.into_iter().enumerate() {
                    places.entry(name.text).or_default()[place.min(1)] = true;
                }
            }
            let mobile = places
                .values()
                .filter(|places| **places == [true; 2])
                .count();
            with_parts[1].max(cells.len() - with_parts[2]) > 0
                && with_parts[2] > 0
                && 10 * mobile > places.len()
                && 3 * (with_parts[1] + with_parts[2]) > cells.len()
        };
        let choices = self
            .columns
            .ends
            .into_iter()
            .flat_map(|end| marks.iter().map(move |&mark| (end, mark)));
        let (end, mark) = choices
            .filter(|_| self.options.split_cells.is_none())
            .find(has_lists)?;
        Some(format!(
            "{} seems to have several names in a cell; give ⟨split_cells={mark}⟩ to make each a node, \
             or ⟨input_format=links⟩ if a cell is one name",
            self.table.column_name(end)
        ))
    }

    /// In the long form, one column cycles through the attributes, and another has the nodes under two of them.
    fn about_long_form(&self) -> Option<String> {
        let (rows, width) = (self.rows, self.table.width());
        if self.columns.are_named || !(3..=4).contains(&width) || rows.len() < LEAST_ROWS {
            return None;
        }
        let spread = |[attribute, value]: [usize; 2]| {
            let period = self.column(attribute).distinct().len();
            let cycles = (2..=8).contains(&period)
                && rows
                    .iter()
                    .zip(&rows[period..])
                    .all(|(a, b)| a.text(attribute) == b.text(attribute));
            let under =
                |place: usize| Vec::from_iter(rows.iter().skip(place).step_by(period).cloned());
            let are_ends = |place: usize| {
                Column::of(&under(place - 1), value).overlap(Column::of(&under(place), value))
                    >= SAME_NODES
            };
            let is_id = |id: usize| {
                rows.chunks(period)
                    .all(|link| link.iter().all(|row| row.text(id) == link[0].text(id)))
                    && self.column(id).distinct().len() == rows.len().div_ceil(period)
                    && (self.table.is_numeric(id) != self.table.is_numeric(value)
                        || self.column(id).overlap(self.column(value)) == 0.0)
            };
            let has_both = || self.column(value).texts().any(|text| !is_number(text));
            (cycles
                && !self.table.is_numeric(attribute)
                && has_both()
                && (1..period).any(are_ends)
                && (0..width).any(is_id))
            .then_some(period)
        };
        let (attribute, period) =
            (1..width).find_map(|value| Some((value - 1, spread([value - 1, value])?)))?;
        Some(format!(
            "each link seems to be spread over {period} rows, one for each attribute in {}; \
             pivot the table so that it has a row for each link",
            self.table.column_name(attribute)
        ))
    }

    fn about_ends(&self) -> Option<String> {
        let ends = self.columns.ends;
        let rival = self
            .columns
            .rival
            .map(|rival| question(self.table, ends, rival));
        let are_measured = self.rows.len() >= LEAST_ROWS
            && ends.iter().all(|&end| self.column(end).has_fractions());
        let guessed = rival
            .or(are_measured.then(|| MEASUREMENTS.into()))
            .or_else(|| self.about_lists(&[";", "|", ","]));
        guessed.filter(|_| self.options.format.is_none() || self.columns.rival.is_some())
    }

    fn about_weights(&self) -> Option<String> {
        let (table, ends) = (self.table, self.columns.ends);
        let is_amount = |&column: &usize| {
            let name = table.name(column);
            self.meaning(column) == Meaning::Amounts
                && !is_never_weight(name)
                && !is_setting(name)
                && column >= usize::from(table.has_index())
        };
        let amounts = self
            .about_links()
            .filter(is_amount)
            .min_by_key(|&column| !is_weight(table.name(column)));
        let better = amounts.map(|column| table.as_value(column));
        let Some(weight) = self.columns.weight.filter(|&column| column < table.width()) else {
            let after_ends = (ends[0].max(ends[1]) + 1).min(2);
            let numbers = || {
                self.unused
                    .iter()
                    .copied()
                    .find(|&column| column >= after_ends && table.is_numeric(column))
            };
            let unused = amounts.or_else(numbers)?;
            let what = if self.column(unused).has_times() {
                "times"
            } else {
                "numbers"
            };
            return Some(format!(
                "the {what} in {} are not taken as weights, so every row weighs 1; \
                 if more of them means a stronger link, give ⟨weight_column={}⟩",
                table.column_name(unused),
                table.as_value(unused)
            ));
        };
        let likeness = match self.meaning(weight) {
            _ if is_weight(table.name(weight)) => return None,
            Meaning::Times => "rise like times",
            Meaning::Ids => "look like ids",
            Meaning::Occasions | Meaning::Runs => "look like waves or layers",
            Meaning::PValues => "look like p-values",
            _ => return None,
        };
        let (weight, better) = (table.column_name(weight), better.unwrap_or("none".into()));
        Some(format!(
            "the weights in {weight} {likeness}; if they are, give ⟨weight_column={better}⟩"
        ))
    }

    /// Two unused columns that are named like the ends, and have coarser values, may be the first part of their ids.
    fn about_parts(&self) -> Option<String> {
        let (table, ends) = (self.table, self.columns.ends);
        let marks = difference(table.name(ends[0]), table.name(ends[1]));
        let is_part = |column: usize, end: usize| {
            let (part, own) = (self.column(column), self.column(end));
            part.distinct().len() < own.distinct().len()
                && !own.determines(part)
                && !own.is_unique()
                && !is_never_weight(table.name(column))
                && !part.has_fractions()
        };
        let unused = || self.unused.iter().copied().take(32);
        let is_like_ends = |&[first, second]: &[usize; 2]| {
            let own = difference(table.name(first), table.name(second));
            (0..2).all(|end| {
                !own[end].is_empty() && own[end].iter().all(|word| marks[end].contains(word))
            })
        };
        let mut pairs = unused()
            .flat_map(|first| unused().map(move |second| [first, second]))
            .filter(is_like_ends);
        let parts = pairs.find(|parts| (0..2).any(|end| is_part(parts[end], ends[end])))?;
        let [part, own] = [parts[0], ends[0]].map(|column| table.column_name(column));
        Some(format!(
            "one name in {own} goes with several in {part}; \
             if an id has these two parts, join the columns at each end, or different nodes become one"
        ))
    }

    fn about_direction(&self, draft: &Draft) -> Option<String> {
        let [source, target] = self.columns.ends.map(|end| self.table.name(end));
        let is_said = self.options.direction.or(draft.direction).is_some()
            || self.columns.direction.is_some();
        let both = (!is_said && are_directed(source, target) && !lists_both_ways(&draft.links))
            .then(|| many_both_ways(&draft.links))??;
        Some(format!(
            "the header speaks of {} and {}, and {both} pairs are listed both ways, but directions were ignored; \
             give ⟨directed=true⟩ to keep them, or ⟨directed=false/undirected⟩",
            quote(source),
            quote(target)
        ))
    }

    fn about_signs(&self) -> Option<String> {
        let is_opposed = |text: &str| text != "-" && is_negative(text);
        self.about_links().find_map(|column| {
            let (values, name) = (self.column(column), self.table.column_name(column));
            let remedy = match values.texts().find(|text| is_opposed(text)) {
                _ if self.meaning(column) == Meaning::Signed => {
                    format!("⟨weight_column={}⟩ ⟨drop_negative=true⟩", self.table.as_value(column))
                }
                Some(word) if values.has_few_words() && !values.all(is_opposed) => {
                    format!("⟨where⟩ for the values other than {}", quote(word))
                }
                _ => return None,
            };
            Some(format!("{name} is not used, though it may mark some links as negative; to leave those out, give {remedy}"))
        })
    }
}

pub(super) fn warn(reading: &Reading, draft: &mut Draft) {
    let Reading {
        table,
        columns,
        options,
        ..
    } = *reading;
    let Some(first) = table.sample.first() else {
        return;
    };
    if let Some(at) = table.rows.skipped_hashtag.filter(|&at| at > first.at) {
        let doubt =
            "lines that start with # are comments; if this is a node, put its name in quotes";
        draft.warn(table.source.error_at(at, doubt));
    }
    let mut doubts = Vec::new();
    if table.header.is_none()
        && options.links.header.is_none()
        && may_be_header(table, first, draft)
    {
        doubts.push(
            "this row was read as a link; if it names the columns, give ⟨header=true⟩".into(),
        );
    }
    let is_bare = table.header.is_none()
        && !columns.are_named
        && columns.layers.is_none()
        && table.sample.len() > 3;
    if is_bare && columns.ends[0] == 0 && table.width() > 3 && counts_rows(&table.sample) {
        doubts.push(
            "the first column was read as the source; if it numbers the rows, give ⟨source_column=2⟩ ⟨target_column=3⟩, \
             and if all the others are neighbours, ⟨input_format=adjlist⟩"
                .into(),
        );
    }
    if is_bare
        && options.format.is_none()
        && table.width() > 4
        && (0..5).all(|column| table.is_numeric(column))
    {
        doubts.push(
            "this was read as a link list; if it is a matrix, give ⟨input_format=matrix⟩".into(),
        );
    }
    if options.weight_column.is_none() {
        doubts.extend(reading.about_weights());
    }
    doubts.extend(reading.about_signs().filter(|_| !options.drop_negative));
    doubts.extend(
        reading
            .about_parts()
            .filter(|_| options.format.is_none())
            .into_iter()
            .chain(reading.about_direction(draft)),
    );
    // With other ends, all else would be judged anew.
    if let Some(doubt) = reading.about_ends() {
        doubts = vec![doubt];
    }
    for doubt in doubts {
        draft.warn(table.source.error_at(first.at, doubt));
    }
}

/// Whether the first row is pandas' names for columns, or has words that no other row has.
fn may_be_header(table: &Table, first: &Row, draft: &Draft) -> bool {
    let apart = draft.links.len() > 3
        && draft.links[1..]
            .iter()
            .all(|link| link.source > 1 && link.target > 1);
    let pandas = table.rows.delimiter == Delimiter::COMMA && first.texts().eq(["0", "1", "2"]);
    pandas || (apart && !first.texts().any(is_number))
}
