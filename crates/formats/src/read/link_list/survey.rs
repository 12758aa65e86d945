//! Validation of a link list's endpoint columns against alternative pairs.
//!
//! Two columns of ends are of *one set* of names, or they are *two sides*. A guess stands unless it has
//! a *rival*: another pair of columns that fits as well or better. A rival whose names speak for it
//! takes the guess's place. Of any other, the user is asked.
//!
//! Whatever has settled the ends, `better_ends` then checks them by the values alone, for a warning.
//!
//! A column that only describes an end, as a pupil's class does, is never a rival to it.

use priormap_network::sort::Sort;
use rustc_hash::FxHashSet;

use super::meaning;
use super::values::Column;
use crate::read::vocabulary::{are_pair, is_about_link, is_id, is_kind, is_series, is_setting};
use crate::table::{Row, Table, counts_rows};

/// Whether a column is sorted, and whether two hold the same nodes, is judged on this many rows.
pub(super) const LONG_SAMPLE: usize = 20_000;

/// Two columns of numbered nodes share this much of their values. Targets and weights share far less.
pub(super) const SAME_NODES: f64 = 0.4;

/// Words are not shared by chance, so it is enough if this fraction of one column's are in the other.
const SAME_WORDS: f64 = 0.2;

/// The survey needs 4 rows, and looks for the ends among the first 16 columns.
const LEAST_ROWS: usize = 4;
const MOST_COLUMNS: usize = 16;

/// An end with up to 8 values may be a layer or a kind.
const HANDFUL: usize = 8;

type Pair = [usize; 2];

pub(super) fn question(table: &Table, guess: Pair, rival: Pair) -> String {
    let [first, second] =
        [guess, rival].map(|pair| pair.map(|column| table.column_name(column)).join(" and "));
    format!(
        "the nodes may be in {second}, or in {first}; give {} if it is the former, as is likely, and else {}",
        flags(table, rival),
        flags(table, guess)
    )
}

fn flags(table: &Table, pair: Pair) -> String {
    let [source, target] = pair.map(|column| table.as_value(column));
    format!("⟨source_column={source}⟩ ⟨target_column={target}⟩")
}

/// What one column is like.
struct Facts<'a> {
    name: &'a str,
    values: Column<'a>,
    distinct: FxHashSet<&'a str>,
    is_numeric: bool,
    /// Whether its values could be nodes at all: they are no fractions, dates or dictionaries.
    is_fit: bool,
    /// Whether its name says that it is something else.
    is_about_link: bool,
}

impl<'a> Facts<'a> {
    fn of(table: &'a Table, rows: &'a [Row], index: usize) -> Self {
        let name = table.name(index);
        let (values, is_numeric) = (Column::of(rows, index), table.is_numeric(index));
        let is_index = index == 0 && table.has_index();
        let is_other = values.has_fractions()
            || values.has_dates()
            || values.texts().any(|text| text.starts_with('{'));
        Self {
            name,
            values,
            distinct: values.distinct(),
            is_numeric,
            is_fit: !is_index && !is_other,
            is_about_link: is_about_link(name, is_numeric),
        }
    }
}

pub(super) struct Survey<'a> {
    table: &'a Table<'a>,
    rows: &'a [Row<'a>],
    facts: Vec<Facts<'a>>,
    guess: Pair,
}

impl<'a> Survey<'a> {
    pub(super) fn new(table: &'a Table, rows: &'a [Row], guess: Pair) -> Option<Self> {
        let width = table.width().min(MOST_COLUMNS);
        let facts = (0..width).map(|index| Facts::of(table, rows, index));
        (width > 2 && rows.len() >= LEAST_ROWS && guess[0].max(guess[1]) < width).then(|| Self {
            table,
            rows,
            facts: facts.collect(),
            guess,
        })
    }

    /// The columns that overrule the guess, if any do. The error is the question for the user.
    pub(super) fn judge(&self) -> Result<Option<Pair>, String> {
        if self.has_lists_of_neighbours() {
            let flags = flags(self.table, self.guess);
            return Err(format!(
                "each row seems to have a node and its neighbours; give ⟨input_format=adjlist⟩ if so, and else {flags}"
            ));
        }
        match self
            .rival_of_one_set()
            .or_else(|| self.rival_of_two_sides())
        {
            Some(rival) if !self.names_speak_for(rival) => Err(question(
                self.table,
                self.guess,
                self.better_ends().unwrap_or(rival),
            )),
            rival => Ok(rival),
        }
    }

    fn pairs(&self) -> impl Iterator<Item = Pair> {
        let width = self.facts.len();
        (0..width).flat_map(move |a| (a + 1..width).map(move |b| [a, b]))
    }

    /// A pair that shares 1.5 times as much of its names as the guess. Or else, for an end that has a handful of values
    /// and is thus a layer or a kind, a column with three times as many that recur.
    pub(super) fn better_ends(&self) -> Option<Pair> {
        let (guess, rows) = (self.guess, self.rows.len());
        let is_free = |column: usize| {
            let is_described = guess
                .iter()
                .any(|&end| 2 * self.size(end) < rows && self.determines(end, column));
            guess.contains(&column) || !(is_described || self.facts[column].is_about_link)
        };
        let may_be_end = |column: usize| {
            self.facts[column].is_fit && !self.facts[column].values.has_times() && is_free(column)
        };
        // Two copies of one column share all their names, and are no ends.
        let own = if 2 * self.self_links(guess) < rows {
            self.overlap(guess)
        } else {
            0.0
        };
        let is_better = |&[a, b]: &Pair| {
            // Counts are easily alike, so numbers do not stand against two sound sides.
            let is_sound = |end: usize| {
                self.facts[end].is_fit
                    && 3 * self.size(end) > self.size(a)
                    && 10 * self.size(end) < 9 * rows
            };
            let is_of_rank = self.is_word(a)
                || !(guess.into_iter().all(is_sound)
                    && self.is_word(guess[0])
                    && self.is_word(guess[1]));
            self.shared([a, b]) > 2
                && self.overlap([a, b]) >= SAME_NODES.max(1.5 * own)
                && 50 * self.self_links([a, b]) < rows
                && is_of_rank
                && may_be_end(a)
                && may_be_end(b)
        };
        let richer_side = || {
            let [poor, other] = if self.size(guess[0]) < self.size(guess[1]) {
                guess
            } else {
                [guess[1], guess[0]]
            };
            let recurs =
                |column: usize| (3 * self.size(poor)..rows / 2).contains(&self.size(column));
            let is_richer = |&column: &usize| {
                column != other && self.is_word(column) && recurs(column) && may_be_end(column)
            };
            let richer = (0..self.facts.len())
                .filter(is_richer)
                .max_by_key(|&column| self.size(column))?;
            (self.size(poor) <= HANDFUL && self.shared(guess) == 0)
                .then_some([richer.min(other), richer.max(other)])
        };
        let one_set = self
            .pairs()
            .filter(is_better)
            .max_by_key(|&pair| self.overlap(pair).to_bits());
        one_set
            .or_else(richer_side)
            .filter(|_| rows >= meaning::LEAST_ROWS)
    }

    fn self_links(&self, [a, b]: Pair) -> usize {
        self.facts[a].values.self_links(self.facts[b].values)
    }

    fn size(&self, column: usize) -> usize {
        self.facts[column].distinct.len()
    }

    fn is_word(&self, column: usize) -> bool {
        !self.facts[column].is_numeric
    }

    /// The pair of one set of names that fits best, if the guess does not fit better.
    fn rival_of_one_set(&self) -> Option<Pair> {
        let rivals = self
            .pairs()
            .filter(|&pair| pair != self.guess && self.is_one_set(pair) && self.challenges(pair));
        rivals.min_by_key(|&pair| (!self.is_named(pair), std::cmp::Reverse(self.shared(pair))))
    }

    fn is_one_set(&self, pair: Pair) -> bool {
        let [a, b] = pair.map(|column| &self.facts[column]);
        let self_links = self.self_links(pair);
        let is_shared = if self.is_named(pair) {
            self.shared(pair) > 0
        } else if a.is_numeric {
            // Without names, numbers are too easily alike. `ends.rs` knows times before them.
            let may_tell = self.table.header.is_some() || !self.facts[self.guess[0]].is_fit;
            may_tell && self.overlap(pair) >= SAME_NODES && 100 * self_links < self.rows.len()
        } else {
            self.shared(pair) as f64
                >= SAME_WORDS * a.distinct.len().min(b.distinct.len()).max(1) as f64
        };
        let may_hold_nodes = |facts: &Facts| {
            facts.is_fit && !(facts.is_about_link && facts.is_numeric && !self.is_named(pair))
        };
        is_shared
            && a.is_numeric == b.is_numeric
            && may_hold_nodes(a)
            && may_hold_nodes(b)
            && 2 * self_links < self.rows.len()
    }

    /// Whether a pair of one set has as good a claim as the guess.
    fn challenges(&self, pair: Pair) -> bool {
        let guess = self.guess;
        let describes =
            |lesser: Pair, ends: Pair| (0..2).all(|end| self.determines(ends[end], lesser[end]));
        let shares_column = pair.iter().any(|column| guess.contains(column));
        if !self.is_plausible(guess) {
            true
        } else if describes(pair, guess)
            || (!shares_column
                && self.is_word(guess[0])
                && self.is_word(guess[1])
                && !self.is_word(pair[0]))
        {
            false
        } else if self.is_named(guess) && self.shared(guess) > 0 {
            describes(guess, pair)
        } else {
            let is_as_good = self.overlap(pair) >= self.overlap(guess);
            let may_be_row_numbers = guess[0] == 0 && counts_rows(self.rows);
            self.overlap(pair) > 2.0 * self.overlap(guess)
                || (self.is_named(pair) && (shares_column || self.is_word(pair[0])))
                || (is_as_good && (self.is_word(pair[0]) || may_be_row_numbers))
        }
    }

    /// Whether two columns could be ends at all. An id and its own name could not.
    fn is_plausible(&self, [a, b]: Pair) -> bool {
        let are_twins = self.shared([a, b]) == 0 && self.determines(a, b) && self.determines(b, a);
        self.facts[a].is_fit && self.facts[b].is_fit && !are_twins
    }

    /// The most likely two sides, if the guess is of two sides and a third column could be one as well.
    fn rival_of_two_sides(&self) -> Option<Pair> {
        let guess = self.guess;
        let is_setting = |column: usize| is_setting(self.facts[column].name);
        let is_doubted = |column: usize| {
            is_setting(column)
                || !self.facts[column].is_fit
                || (column == 0 && counts_rows(self.rows))
        };
        let could_be_side = |&column: &usize| {
            let own = &self.facts[column];
            let is_described = guess
                .iter()
                .any(|&end| self.determines(end, column) && !is_doubted(end));
            let is_as_rich = self.size(column) >= self.size(guess[0]).min(self.size(guess[1]))
                && self.size(column) < self.rows.len();
            let is_kind_of_node = own.is_fit
                && !own.is_about_link
                && !is_setting(column)
                && (!own.is_numeric || is_kind(own.name));
            !guess.contains(&column)
                && self.size(column) > 1
                && is_kind_of_node
                && !is_described
                && (is_as_rich || guess.into_iter().any(is_doubted))
        };
        let has_one_set = self.shared(guess) > 0
            && !guess
                .into_iter()
                .any(|end| is_kind(self.facts[end].name) || is_doubted(end));
        let mut columns: Vec<usize> = (0..self.facts.len()).filter(could_be_side).collect();
        if columns.is_empty() || has_one_set || self.is_named(guess) {
            return None;
        }
        columns.extend(guess);
        columns.order_by_key(|&column| (is_doubted(column), std::cmp::Reverse(self.size(column))));
        let pair = [columns[0].min(columns[1]), columns[0].max(columns[1])];
        (pair != guess).then_some(pair)
    }

    /// Whether a column of different nodes stands before numbered ones with more of them, as `friend1` to `friend3`.
    fn has_lists_of_neighbours(&self) -> bool {
        let [first, rest @ ..] = &self.facts[self.guess[0]..] else {
            return false;
        };
        let names: Vec<&str> = rest.iter().map(|facts| facts.name).collect();
        let length = (2..=names.len())
            .take_while(|&length| is_series(&names[..length]))
            .last()
            .unwrap_or(0);
        let has_nodes =
            |place: usize| self.overlap([self.guess[0], self.guess[0] + 1 + place]) > 0.0;
        length >= 2 + usize::from(first.is_numeric)
            && first.values.is_unique()
            && (0..2).all(has_nodes)
    }

    /// Whether the rival is called a pair, or the guess starts with an id of the rows.
    fn names_speak_for(&self, rival: Pair) -> bool {
        let first = &self.facts[self.guess[0]];
        let is_row_id = is_id(first.name) && first.values.is_unique() && rival[0] == self.guess[1];
        (self.is_named(rival) && !self.is_named(self.guess))
            || (is_row_id && self.is_one_set(rival))
    }

    fn is_named(&self, [a, b]: Pair) -> bool {
        are_pair(self.facts[a].name, self.facts[b].name)
    }

    fn shared(&self, [a, b]: Pair) -> usize {
        self.facts[a]
            .distinct
            .intersection(&self.facts[b].distinct)
            .count()
    }

    /// The values in both columns, as a fraction of those in either.
    fn overlap(&self, pair: Pair) -> f64 {
        let shared = self.shared(pair);
        shared as f64 / (self.size(pair[0]) + self.size(pair[1]) - shared).max(1) as f64
    }

    fn determines(&self, column: usize, other: usize) -> bool {
        self.facts[column]
            .values
            .determines(self.facts[other].values)
    }
}
