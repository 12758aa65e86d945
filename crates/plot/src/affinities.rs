//! Heat map of the observed block affinities.

use plotters::style::{RGBColor, WHITE};
use priormap_detect::Affinity;

use crate::axes::Scale;
use crate::canvas::{INK, Type};
use crate::figure::Figure;
use crate::legend::{colour_bar, shade};
use crate::style::module_colour;

/// With more blocks, their numbers would not fit.
pub const MAX_BLOCKS: usize = 30;

/// The table leaves 60 points to each side, and its cells are at most 44.
const MARGIN: f64 = 60.0;
const LARGEST_CELL: f64 = 44.0;

/// A cell this wide has room for its value.
const LABELLED_CELL: f64 = 22.0;

/// The blocks' numbers stand at least this far apart.
const NUMBERED_CELL: f64 = 11.0;

const NO_LINK: RGBColor = RGBColor(235, 235, 235);

/// A row and a column for each of the first blocks. Pairs that no link could join stay blank, and those that none does are grey.
pub fn figure(affinities: &[Affinity], is_directed: bool, width: f64) -> Figure {
    let mut numbers = Vec::from_iter(affinities.iter().map(|pair| pair.blocks[0]));
    numbers.dedup();
    numbers.truncate(MAX_BLOCKS);
    let cell = ((width - 2.0 * MARGIN) / numbers.len() as f64).min(LARGEST_CELL);
    let side = cell * numbers.len() as f64;
    let (left, top) = ((width - side) / 2.0, 36.0);
    let start = |number: usize| Some(cell * numbers.binary_search(&number).ok()? as f64);
    let shown = || {
        affinities.iter().filter_map(|pair| {
            Some((
                start(pair.blocks[0])?,
                start(pair.blocks[1])?,
                pair.observed,
            ))
        })
    };
    let scale = Scale::linear(0.0, shown().map(|cell| cell.2).fold(1.0, f64::max), 0.1);
    let [rows, columns] = if is_directed {
        ["From block", "To block"]
    } else {
        ["Block"; 2]
    };
    Figure::draw_at(width, top + side + 8.0, |canvas| {
        for (y, x, value) in shown() {
            let (x, y, share) = (left + x, top + y, scale.share(value));
            canvas.rectangle(
                (x + 0.3, y + 0.3),
                (x + cell - 0.3, y + cell - 0.3),
                if value > 0.0 { shade(share) } else { NO_LINK },
            );
            if cell >= LABELLED_CELL {
                let ink = if value > 0.0 && share < 0.55 {
                    WHITE
                } else {
                    INK
                };
                let text = match value {
                    0.0 => "0".into(),
                    ..0.05 => "<0.1".into(),
                    _ => format!("{value:.1}"),
                };
                canvas.text(
                    &text,
                    (x + cell / 2.0, y + cell / 2.0),
                    Type::SMALL.coloured(ink),
                );
            }
        }
        for (place, &number) in numbers.iter().enumerate() {
            let (from, colour) = (cell * place as f64, module_colour(number));
            canvas.rectangle(
                (left - 6.0, top + from),
                (left - 2.0, top + from + cell),
                colour,
            );
            canvas.rectangle(
                (left + from, top - 6.0),
                (left + from + cell, top - 2.0),
                colour,
            );
            if place % (NUMBERED_CELL / cell).ceil() as usize > 0 {
                continue;
            }
            canvas.text(
                &number.to_string(),
                (left - 9.0, top + from + cell / 2.0),
                Type::SMALL.right(),
            );
            canvas.text(
                &number.to_string(),
                (left + from + cell / 2.0, top - 13.0),
                Type::SMALL,
            );
        }
        canvas.text(columns, (left + side / 2.0, 8.0), Type::NORMAL);
        canvas.text(
            rows,
            (left - 30.0, top + side / 2.0),
            Type::NORMAL.upright(),
        );
        colour_bar(
            canvas,
            &scale,
            "Observed / expected weight",
            (left + side + 10.0, top),
            top + side,
        );
    })
}
