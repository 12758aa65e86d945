//! Inference of a link list's layer columns.

use rustc_hash::FxHashSet;

use super::ends;
use super::meaning::Meaning;
use super::survey::SAME_NODES;
use super::values::Column;
use crate::ReadOptions;
use crate::error::Result;
use crate::marks::Marks;
use crate::missing::may_be_missing;
use crate::options::is_off;
use crate::read::vocabulary::{RELATIONS, is_layer, is_occasion};
use crate::table::{Row, Table};

/// Fewer than 6 rows without a header can look like layers by chance.
const LEAST_ROWS: usize = 6;

#[derive(Clone, Copy)]
pub(super) struct LayerColumns {
    pub(super) own: usize,
    /// The target's layer, if it has one of its own.
    pub(super) other: Option<usize>,
    /// The time at which the link ends, if `own` is its start.
    pub(super) end: Option<usize>,
}

impl LayerColumns {
    fn at(own: usize) -> Self {
        Self {
            own,
            other: None,
            end: None,
        }
    }

    pub(super) fn contain(self, column: usize) -> bool {
        column == self.own || [self.other, self.end].contains(&Some(column))
    }

    /// Marks a row's layer or spell, if layers are wanted. Returns whether it is a link, and not a coupling between two layers.
    pub(super) fn mark(
        self,
        row: &Row,
        ends: [usize; 2],
        options: &ReadOptions,
        marks: &mut Marks,
    ) -> bool {
        let joins_layers = self
            .other
            .is_some_and(|other| row.text(other) != row.text(self.own));
        match (&options.layers, self.end) {
            // Between two nodes, the layers may only describe them, as in a cortex.
            (None, _) => return !joins_layers || row.text(ends[0]) != row.text(ends[1]),
            _ if joins_layers => return false,
            (_, Some(end)) => {
                let end = Some(row.name(end)).filter(|end| !may_be_missing(end));
                marks.mark_spell([row.name(self.own), end.unwrap_or("")], true, row.at);
            }
            (_, None) => marks.mark(row.name(self.own), row.at),
        }
        true
    }

    /// The columns that the user names, or the layout shows. If layers are wanted, also the one that is most likely.
    pub(super) fn find(table: &Table, rows: &[Row], options: &ReadOptions) -> Result<Option<Self>> {
        let found = Self::find_start(table, rows, options)?;
        let (Some(layers), Some(wanted)) = (found, &options.layers) else {
            return Ok(found);
        };
        let end = match wanted.end_column.as_deref() {
            given if is_off(given) => None,
            Some(name) => Some(table.given(name, "end")?),
            None => end_of(table, layers.own),
        };
        Ok(Some(Self { end, ..layers }))
    }

    fn find_start(table: &Table, rows: &[Row], options: &ReadOptions) -> Result<Option<Self>> {
        let are_ends_given = options.source_column.is_some() || options.target_column.is_some();
        let shown = match (&table.header, columns_called(table, is_layer).as_slice()) {
            (Some(_), &[own, other]) if table.width() > 3 => Some(Self {
                own,
                other: Some(other),
                end: None,
            }),
            (None, _) if !are_ends_given => by_values(table, rows),
            _ => None,
        };
        let Some(wanted) = &options.layers else {
            return Ok(shown);
        };
        if let Some(name) = &wanted.layer_column {
            let own = table.given(name, "layer")?;
            return Ok(shown
                .filter(|shown| shown.contain(own))
                .or(Some(Self::at(own))));
        }
        let has_times = |&column: &usize| Column::of(&table.sample, column).has_times();
        let timed = Vec::from_iter((0..table.width()).filter(has_times));
        let is_contacts = table.header.is_none()
            && (ends::guess(table, rows, false)?.are_contacts || stands_before_nodes(rows));
        let [named, occasions] = [is_layer, is_occasion].map(|is_so| columns_called(table, is_so));
        let only = |columns: &[usize]| {
            (columns.len() == 1 && table.width() > 2).then(|| Self::at(columns[0]))
        };
        let time = only(&timed)
            .or(only(&occasions))
            .or(occasions
                .iter()
                .copied()
                .find(|&start| table.width() > 3 && end_of(table, start).is_some())
                .map(Self::at))
            .or(is_contacts.then_some(Self::at(0)));
        Ok(match wanted.window {
            Some(_) => time.or(shown).or(only(&named)),
            None => shown
                .or(only(&named))
                .or(time.filter(|_| table.usual(RELATIONS).is_none())),
        })
    }
}

/// The column that is named as the counterpart of a start, if it has times.
fn end_of(table: &Table, start: usize) -> Option<usize> {
    let end = (0..table.width())
        .find(|&end| crate::LayerOptions::are_start_and_end(table.name(start), table.name(end)))?;
    let mut times = Column::of(&table.sample, end)
        .texts()
        .filter(|text| !may_be_missing(text));
    times
        .all(|text| text.is_empty() || text.contains(|c: char| c.is_ascii_digit()))
        .then_some(end)
}

fn columns_called(table: &Table, is_so: fn(&str) -> bool) -> Vec<usize> {
    let names = table.header.iter().flat_map(Row::cells).enumerate();
    names
        .filter(|(_, name)| is_so(name))
        .map(|(column, _)| column)
        .collect()
}

/// A column that tells rows apart by their time or their layer, among those that are not `used`.
pub(super) fn unused(
    table: &Table,
    is_used: impl Fn(usize) -> bool,
    are_contacts: bool,
) -> Option<usize> {
    let named = columns_called(table, |name| is_layer(name) || is_occasion(name));
    let timed = (0..table.width()).filter(|&column| Column::of(&table.sample, column).has_times());
    named
        .into_iter()
        .chain(timed)
        .chain(are_contacts.then_some(0))
        .find(|&column| !is_used(column))
}

/// Without a header: `layer node node weight`, or a layer before or after each node.
fn by_values(table: &Table, rows: &[Row]) -> Option<LayerColumns> {
    if !(4..=5).contains(&table.width()) || table.sample.len() < LEAST_ROWS {
        return None;
    }
    let column = |index| Column::of(rows, index);
    let count = |holds: &dyn Fn(&Row) -> bool| rows.iter().filter(|row| holds(row)).count();
    let are_alike = |row: &Row, first: usize| row.text(first) == row.text(first + 2);
    for [layer, node] in [[0, 1], [1, 0]] {
        let links = count(&|row| are_alike(row, layer) && !are_alike(row, node));
        let couplings = column(node).self_links(column(node + 2));
        let are_few = column(layer).distinct().len() < column(node + 2).distinct().len();
        // A few links may join two nodes in two layers.
        if 10 * (links + couplings) >= 9 * rows.len() && links >= couplings && are_few {
            return Some(LayerColumns {
                own: layer,
                other: Some(layer + 2),
                end: None,
            });
        }
    }
    let sizes = [0, 1, 2].map(|index| column(index).distinct().len());
    let meanings = [0, 3].map(|column| Meaning::of(rows, column, [1, 2]));
    let is_reversed = meanings[0] == Meaning::Amounts && meanings[1] != Meaning::Amounts;
    // In a short file, it tells that the first two columns would be a few pairs again and again, and self-links among them.
    let pairs = FxHashSet::from_iter(rows.iter().map(|row| [row.text(0), row.text(1)]));
    let are_no_links = 2 * pairs.len() <= rows.len()
        && 5 * column(0).self_links(column(1)) >= rows.len()
        && column(1).self_links(column(2)) == 0
        && column(0).rises().is_some()
        && column(1).overlap(column(2)) > 0.0;
    let is_layer =
        (stands_before_nodes(rows) && sizes[0] < sizes[1]) || (are_no_links && sizes[0] < sizes[2]);
    (table.width() == 4
        && is_layer
        && !is_reversed
        && table.is_numeric(3)
        && !column(3).has_times())
    .then_some(LayerColumns::at(0))
}

/// Whether the second and the third column hold the same nodes, and the first holds something else.
fn stands_before_nodes(rows: &[Row]) -> bool {
    let [first, second, third] = [0, 1, 2].map(|index| Column::of(rows, index));
    let (shared, self_links) = (second.overlap(third), second.self_links(third));
    shared >= SAME_NODES && 100 * self_links < rows.len() && 2.0 * first.overlap(second) < shared
}
