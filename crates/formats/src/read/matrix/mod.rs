//! Matrices, in which each entry is the weight from its row's node to its column's.
//!
//! In a *square* matrix the rows and the columns are the same nodes. In a *two-mode* matrix they are
//! two kinds, such as plants and their visitors.

mod doubts;
mod evidence;
mod layout;

use priormap_network::{Direction, Link};
use rustc_hash::FxHashSet;

use self::layout::{Entry, Layout, are_counting};
use super::reader::{Job, Reader};
use crate::draft::{Draft, HALF, SIDES, is_dropped};
use crate::error::{Result, quote};
use crate::names::Names;
use crate::table::{Row, plain};
use crate::weights::is_number;

pub(super) const READER: Reader = Reader {
    title: "a matrix",
    extensions: &["matrix", "mat", "adj"],
    takes: &[
        "header",
        "delimiter",
        "decimal",
        "two_mode",
        "drop_negative",
    ],
    recognise: evidence::recognise,
    read,
};

/// The entries, by the places of their rows and columns.
#[derive(Default)]
struct Entries {
    /// Each entry above 0, with its row's position in the file.
    links: Vec<(Link, usize)>,
    /// Each row's name if it has one, and its position.
    rows: Vec<(String, usize)>,
    /// Whether anything is written above the diagonal, and below it.
    has_half: [bool; 2],
    unknown_at: Option<usize>,
}

/// How the columns' nodes are found.
enum Columns {
    /// Each is the node of the row in the same place.
    AsRows,
    /// Each is the node with its name, which a row may have too.
    ByName,
    /// They are the second side.
    Apart,
}

fn read(job: &Job) -> Result<Draft> {
    let no_matrix = || {
        job.source
            .error("has no rows of numbers; check ⟨input_format⟩, ⟨header=true⟩ and ⟨delimiter⟩")
    };
    let mut layout = Layout::of(job).ok_or_else(no_matrix)?;
    let mut draft = Draft::default();
    let mut unused = layout.describing.clone();
    unused.extend(doubts::check(job, &mut layout, &mut draft)?);
    let entries = read_entries(job, &layout, &mut draft)?;
    let columns = match_columns(job, &layout, &entries)?;
    let [of_row, of_column] = add_nodes(job, &layout, &entries, &columns, &mut draft)?;
    for &(link, at) in &entries.links {
        draft.add(
            Link::new(
                of_row[link.source as usize],
                of_column[link.target as usize],
                link.weight,
            ),
            at,
            None,
        );
    }

    if matches!(columns, Columns::ByName) && job.options.two_mode.is_none() {
        refuse_attributes(job, &draft, [&of_row, &of_column])?;
    }

    let (kind, flag) = if matches!(columns, Columns::Apart) {
        draft.split_by_prefix(job.source);
        draft.drop_prefixes(job.source);
        draft.direction = Some(Direction::Undirected);
        ("a two-mode matrix", "⟨two_mode=false/one-mode⟩")
    } else {
        (
            settle_direction(job, &entries, &columns, &mut draft)?,
            "⟨two_mode=true⟩",
        )
    };
    let (names, header_flag) = match (layout.header.is_some(), layout.has_row_names) {
        (true, true) => ("names of rows and columns", "⟨header=false⟩"),
        (true, false) => ("names of columns", "⟨header=false⟩"),
        (false, true) => ("names of rows", "⟨header=true⟩"),
        (false, false) => ("no names", "⟨header=true⟩"),
    };
    let marks = layout.rows.delimiter.plural();
    let what = format!(
        "{kind} of {} by {}, split by {marks}, with {names}",
        entries.rows.len(),
        layout.columns
    );
    job.describe(&mut draft, &what, &["⟨delimiter⟩", header_flag, flag]);
    if let Some(doubt) = doubt_of_shape(&layout, &entries, &columns, &draft)
        .filter(|_| job.options.two_mode.is_none())
    {
        draft.warn(job.source.error(doubt));
    }
    if let Some(at) = entries.unknown_at {
        draft.warn(job.source.error_at(
            at,
            "missing entries were read as no link; if they are links, give them weights",
        ));
    }
    draft.show_reading(job.source, job.options, unused);
    Ok(draft)
}

/// Refuses a row or a column beside a square matrix that has a value for every node, as an attribute has.
fn refuse_attributes(job: &Job, draft: &Draft, edges: [&[u32]; 2]) -> Result<()> {
    let mut entries = vec![0; draft.names.len()];
    for (source, target) in draft
        .links
        .iter()
        .filter(|link| link.weight > 0.0)
        .map(Link::ends)
    {
        entries[source] += 1;
        entries[target] += 1;
    }
    let [shorter, longer] = if edges[0].len() < edges[1].len() {
        edges
    } else {
        [edges[1], edges[0]]
    };
    let shorter: FxHashSet<u32> = shorter.iter().copied().collect();
    let mut rest = Draft::default();
    rest.links.extend(
        draft
            .links
            .iter()
            .filter(|link| shorter.contains(&link.source) && shorter.contains(&link.target)),
    );
    let is_square = longer.len() == draft.names.len() && shorter.len() > 2;
    let is_symmetric = !rest.links.is_empty() && rest.is_symmetric(0);
    let is_attribute = |node: &&u32| {
        !shorter.contains(node) && (is_symmetric || entries[**node as usize] == shorter.len())
    };
    match longer.iter().find(is_attribute).filter(|_| is_square) {
        None => Ok(()),
        Some(&node) => Err(job.source.error(format!(
            "{} has no namesake on the matrix's other edge, and may be an attribute of the nodes; \
             move it to a node table, or give ⟨two_mode=false/one-mode⟩ if it is a node",
            quote(&draft.names.list[node as usize])
        ))),
    }
}

/// A warning, if a slip may have kept the matrix from being square.
fn doubt_of_shape(
    layout: &Layout,
    entries: &Entries,
    columns: &Columns,
    draft: &Draft,
) -> Option<&'static str> {
    let rows = entries.rows.len();
    let has_both_names = layout.has_row_names && layout.header.is_some();
    match columns {
        Columns::ByName if draft.names.len() > rows.min(layout.columns) => Some(
            "some rows and columns have no namesake on the other edge, and are nodes of their own; check their spelling",
        ),
        Columns::Apart if !has_both_names && rows.abs_diff(layout.columns) == 1 => Some(
            "the matrix is one row or column short of square; if it should be square, check its first and last lines",
        ),
        _ => None,
    }
}

fn read_entries(job: &Job, layout: &Layout, draft: &mut Draft) -> Result<Entries> {
    let mut entries = Entries::default();
    let mut weights = job.weights();
    let mut rows = layout.rows.clone();
    let mut row = Row::default();
    let first = layout.first;
    while rows.read(&mut row)? {
        let place = entries.rows.len();
        check_width(job, layout, &row, place)?;
        for (column, text) in row.cells().skip(first).enumerate() {
            let entry = Entry::of(text);
            if column != place && !matches!(entry, Entry::Blank | Entry::Unknown) {
                entries.has_half[usize::from(column < place)] = true;
            }
            let weight = match entry {
                Entry::Unknown if column != place => {
                    entries.unknown_at.get_or_insert(row.at);
                    0.0
                }
                Entry::Blank | Entry::Unknown => 0.0,
                Entry::Truth(is_linked) => f64::from(is_linked),
                Entry::Number | Entry::Word => weights.entry(text, row.at)?,
            };
            if weight > 0.0 || is_dropped(weight) {
                entries
                    .links
                    .push((Link::new(place as u32, column as u32, weight), row.at));
            }
        }
        let name = if layout.has_row_names {
            row.name(layout.names)
        } else {
            ""
        };
        entries.rows.push((name.into(), row.at));
    }
    weights.finish(draft)?;
    Ok(entries)
}

/// A row may end early only where the rest can be blank: in a sheet, or above the diagonal.
fn check_width(job: &Job, layout: &Layout, row: &Row, place: usize) -> Result<()> {
    let first = layout.first;
    let cells = row.fields.len().saturating_sub(first);
    let is_trimmed = layout.rows.delimiter == crate::Delimiter::TAB
        && layout
            .sample
            .iter()
            .any(|row| row.cells().any(str::is_empty));
    // Without names, only its diagonal shows that a triangle has one.
    let ends_on_diagonal =
        cells == place + 1 && layout.cell(row, place) == layout.cell(&layout.sample[0], 0);
    let is_triangle =
        (layout.header.is_some() && (place..=place + 1).contains(&cells)) || ends_on_diagonal;
    if row.width().saturating_sub(first) > layout.columns
        || (cells < layout.columns && !is_triangle && !is_trimmed)
    {
        let columns = layout.columns;
        let message = format!(
            "this row of the matrix has {cells} entries, where {columns} are expected; correct it, or give ⟨delimiter⟩"
        );
        return Err(job.source.error_at(row.at, message));
    }
    Ok(())
}

fn match_columns(job: &Job, layout: &Layout, entries: &Entries) -> Result<Columns> {
    let is_square = entries.rows.len() == layout.columns;
    let rows = || entries.rows.iter().map(|(name, _)| name.as_str());
    let by_names = layout
        .header
        .as_ref()
        .filter(|_| layout.has_row_names)
        .map(|header| {
            let columns = || header.iter().map(String::as_str);
            let names: Names = rows().collect();
            let shared = columns().filter(|name| names.get(name).is_some()).count();
            // R turns "1st name" above a column into "X1st.name".
            let is_respelt = |(row, column): (&str, &str)| {
                [column, column.trim_start_matches('X')]
                    .map(plain)
                    .contains(&plain(row))
            };
            let [rows_count, columns_count] = [are_counting(rows()), are_counting(columns())];
            // Where the two edges are named apart, the entries may still show them to be the same nodes.
            let may_be_same = shared == 0 && (rows_count || columns_count || layout.columns > 3);
            let are_in_order = rows().zip(columns()).all(is_respelt)
                || (rows_count && columns_count)
                || (may_be_same && evidence::is_like_adjacency(layout));
            if is_square && shared == layout.columns {
                Columns::ByName
            } else if is_square && are_in_order {
                Columns::AsRows
            } else if shared > 0 && !columns().all(is_number) {
                Columns::ByName
            } else {
                Columns::Apart
            }
        });
    match (job.options.two_mode, by_names) {
        (Some(true), _) => Ok(Columns::Apart),
        (Some(false), Some(Columns::Apart) | None) if is_square => Ok(Columns::AsRows),
        (Some(false), Some(Columns::Apart)) => Ok(Columns::ByName),
        (Some(false), None) => Err(job.source.error(
            "is not square, and lacks the names to match rows and columns; remove ⟨two_mode=false/one-mode⟩",
        )),
        (_, Some(columns)) => Ok(columns),
        (None, None) => Ok(if is_square {
            Columns::AsRows
        } else {
            Columns::Apart
        }),
    }
}

/// The node of each row, and of each column.
fn add_nodes(
    job: &Job,
    layout: &Layout,
    entries: &Entries,
    columns: &Columns,
    draft: &mut Draft,
) -> Result<[Vec<u32>; 2]> {
    let top = layout.rows.at.saturating_sub(1);
    let numbered = |count: usize| {
        (1..=count)
            .map(|number| (number.to_string(), top))
            .collect::<Vec<_>>()
    };
    let header = layout.header.as_ref().map(|names| {
        names
            .iter()
            .map(|name| (name.clone(), top))
            .collect::<Vec<_>>()
    });
    let rows = layout.has_row_names.then(|| entries.rows.clone());
    let mut add = |prefix: &str, names: Vec<(String, usize)>| -> Result<Vec<u32>> {
        check_names(job, &names)?;
        Ok(names
            .iter()
            .map(|(name, _)| draft.names.node(&format!("{prefix}{name}")))
            .collect())
    };
    let prefixes = match columns {
        Columns::AsRows => {
            let only_count = |names: &Vec<(String, usize)>| {
                are_counting(names.iter().map(|(name, _)| name.as_str()))
            };
            let best = [rows, header].into_iter().flatten().min_by_key(only_count);
            let nodes = add("", best.unwrap_or_else(|| numbered(layout.columns)))?;
            return Ok([nodes.clone(), nodes]);
        }
        Columns::ByName => ["", ""],
        Columns::Apart => SIDES,
    };
    let of_row = add(
        prefixes[0],
        rows.unwrap_or_else(|| numbered(entries.rows.len())),
    )?;
    Ok([
        of_row,
        add(
            prefixes[1],
            header.unwrap_or_else(|| numbered(layout.columns)),
        )?,
    ])
}

/// Refuses an edge of the matrix with a gap, a name twice, or totals.
fn check_names(job: &Job, names: &[(String, usize)]) -> Result<()> {
    let mut seen = Names::default();
    for (place, (name, at)) in names.iter().enumerate() {
        let is_last = place + 1 == names.len();
        let problem = if name.is_empty() {
            "a row or column of the matrix has no name; give it one".into()
        } else if seen.node(name) as usize != place {
            format!(
                "two rows or two columns of the matrix are called {}; rename one",
                quote(name)
            )
        } else if is_last && job.options.format.is_none() && crate::plausibility::is_total(name) {
            format!(
                "{} looks like the sum of the others; remove it, or give ⟨input_format=matrix⟩ if it is a node",
                quote(name)
            )
        } else {
            continue;
        };
        return Err(job.source.error_at(*at, problem));
    }
    Ok(())
}

/// Gives a one-mode matrix's links their direction, and says what kind of matrix it is.
fn settle_direction(
    job: &Job,
    entries: &Entries,
    columns: &Columns,
    draft: &mut Draft,
) -> Result<&'static str> {
    if let Some(doubt) = draft.settle_diagonal(job.options.format.is_some()) {
        draft.warn(job.source.error(doubt));
    }
    let is_aligned = matches!(columns, Columns::AsRows) || draft.names.len() == entries.rows.len();
    let is_triangle = is_aligned && entries.has_half[0] != entries.has_half[1];
    if is_aligned && !is_triangle && job.options.direction.is_none() && draft.is_half() {
        return Err(job.source.error(HALF));
    }
    let (direction, kind) = match draft.settle_square(0, job.options.direction) {
        Direction::Directed if is_triangle => {
            draft.origins.iter_mut().for_each(|origin| origin.1 = None);
            (Direction::Undirected, "half of a symmetric matrix")
        }
        Direction::Directed => (Direction::Directed, "a matrix from rows to columns"),
        Direction::Undirected => (Direction::Undirected, "a symmetric matrix"),
    };
    draft.direction = Some(direction);
    Ok(kind)
}
