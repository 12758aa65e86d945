//! Excel's workbooks. A sheet becomes text with a line for each row and tabs between the cells, so
//! that it is read as a saved copy would be, and the line in a message is the sheet's row.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use priormap_network::sort::Sort;
use priormap_text::Bytes;
use priormap_text::message::Message;
use rustc_hash::FxHashSet;

use super::archive::Archive;
use super::choice::Content;
use crate::Source;
use crate::cells::Number;
use crate::error::{FormatError, Result};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The day after the last that Excel has, 31 December 9999.
const DAYS: f64 = 2_958_466.0;

fn broken(bytes: &Bytes, cause: impl std::fmt::Display) -> FormatError {
    FormatError::about(
        &bytes.name,
        format!("is not a sound workbook ({cause}); save it again, or as CSV"),
    )
}

/// The sheet with the `content`.
pub(super) fn sheet(
    bytes: &Bytes,
    content: Content,
    part: &mut Option<String>,
    notes: &mut Vec<Message>,
) -> Result<Source> {
    let mut archive = Archive::open(bytes)?;
    if !archive.is_workbook() {
        return Err(FormatError::about(
            &bytes.name,
            "is an archive within an archive; unpack it first",
        ));
    }
    archive.check_size()?;
    let mut workbook =
        Xlsx::new(Cursor::new(&bytes.content[..])).map_err(|error| broken(bytes, error))?;
    let mut names = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        let is_offered =
            sheet.visible == SheetVisible::Visible || part.as_ref() == Some(&sheet.name);
        if sheet.typ == SheetType::WorkSheet && is_offered && has_cells(&mut workbook, &sheet.name)
        {
            names.push(sheet.name);
        }
    }
    let name = content.choose(&bytes.name, "sheet", &names, part, notes)?;
    let text = text_of(&mut workbook, &name, bytes)?;
    let name = format!("{}[{}]", bytes.name, name.replace(char::is_control, "?"));
    Source::from_bytes(&name, text.into_bytes())
}

/// Whether a sheet has a value, or a fault that reading it will report.
fn has_cells(workbook: &mut Workbook, name: &str) -> bool {
    let Ok(mut cells) = workbook.worksheet_cells_reader(name) else {
        return true;
    };
    loop {
        match cells.next_cell() {
            Ok(Some(cell)) if *cell.get_value() == DataRef::Empty => {}
            Ok(None) => return false,
            _ => return true,
        }
    }
}

/// The cells are taken one by one, as a sheet with one far cell would be too large to hold whole.
fn text_of(workbook: &mut Workbook, name: &str, bytes: &Bytes) -> Result<String> {
    let mut reader = workbook
        .worksheet_cells_reader(name)
        .map_err(|error| broken(bytes, error))?;
    let mut cells = Vec::new();
    let mut blanks = FxHashSet::default();
    let mut size = 0;
    while let Some(cell) = reader.next_cell().map_err(|error| broken(bytes, error))? {
        if *cell.get_value() == DataRef::Empty {
            blanks.insert(cell.get_position());
        }
        let text = cell_text(cell.get_value());
        size += text.len() as u64;
        if size > bytes.unpacked_limit() {
            return Err(bytes.over_limit());
        } else if !text.is_empty() {
            cells.push((cell.get_position(), text));
        }
    }
    cells.order_by_key(|cell| cell.0);
    cells.dedup_by_key(|cell| cell.0);
    drop(reader);
    if !blanks.is_empty() {
        refuse_uncomputed(workbook, name, bytes, &blanks)?;
    }

    let margin = cells
        .iter()
        .map(|((_, column), _)| *column)
        .min()
        .unwrap_or(0);
    let mut text = String::new();
    let mut place = (0, margin);
    for ((row, column), cell) in cells {
        let breaks = row - place.0;
        let tabs = column - if breaks > 0 { margin } else { place.1 };
        size += u64::from(breaks) + u64::from(tabs);
        if size > bytes.unpacked_limit() {
            return Err(bytes.over_limit());
        }
        text.extend(std::iter::repeat_n('\n', breaks as usize));
        text.extend(std::iter::repeat_n('\t', tabs as usize));
        text += &cell;
        place = (row, column);
    }
    Ok(text)
}

/// Refuses a formula in one of the cells that have no value. Programs such as openpyxl write those.
fn refuse_uncomputed(
    workbook: &mut Workbook,
    name: &str,
    bytes: &Bytes,
    blanks: &FxHashSet<(u32, u32)>,
) -> Result<()> {
    let mut reader = workbook
        .worksheet_cells_reader(name)
        .map_err(|error| broken(bytes, error))?;
    while let Some(cell) = reader
        .next_formula()
        .map_err(|error| broken(bytes, error))?
    {
        let (row, column) = cell.get_position();
        if !cell.get_value().is_empty() && blanks.contains(&(row, column)) {
            let message = format!(
                "column {} has a formula whose value is not stored; open the workbook in a spreadsheet, and save it",
                column + 1
            );
            return Err(FormatError::about(&bytes.name, message).on_line(row as usize + 1));
        }
    }
    Ok(())
}

fn cell_text(value: &DataRef) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
            number.to_string()
        }
        // A spreadsheet keeps 15 digits, and the exponent shows that the others are lost.
        DataRef::Float(number) if number.abs() >= 1e15 => format!("{number:.14e}"),
        DataRef::Float(number) => Number(*number).to_string(),
        DataRef::Bool(value) => value.to_string().to_uppercase(),
        DataRef::DateTime(time) if time.is_datetime() && (0.0..DAYS).contains(&time.as_f64()) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
        }
        DataRef::DateTime(duration) => duration.as_f64().to_string(),
        DataRef::Error(_) => "N/A".into(),
        DataRef::SharedString(text) => as_field(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            as_field(text)
        }
    }
}

/// Text on one line, in quotes if it would otherwise be a comment or lose its own.
pub(super) fn as_field(text: &str) -> String {
    let text = text.trim().replace(char::is_control, " ");
    if text.starts_with(['#', '%', '"', '{', '`']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
