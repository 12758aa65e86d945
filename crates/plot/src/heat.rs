//! Heat maps of a metric's mean, by r and one more key: the strength of the prior, or one of the generator's.

use plotters::style::WHITE;
use priormap_network::sort::Sort;
use priormap_sweep::{Look, Metric, NetworkRecord, Results, Series, Slice, Variant, spread_out};

use crate::Figure;
use crate::axes::{Frame, Scale, label_of, span};
use crate::canvas::{Canvas, INK};
use crate::curves::means;
use crate::figure::Numbers;
use crate::grid::Grid;
use crate::legend::{Legend, colour_bar, shade};

const HEIGHT: f64 = 165.0;
const BAR: f64 = 50.0;
/// A frame with its colour bar is at least this wide as a rule, and that wide to keep the figure within its height.
const WIDTHS: [f64; 2] = [173.0, 115.0];

/// A `[[network]]` gets up to 24 maps.
const MOST_PANELS: usize = 24;

/// A method has lost the groups where its mean AMI is below 0.5.
pub const LOST: f64 = 0.5;

/// One method on one network, at each value of a key.
#[derive(Clone)]
pub struct Panel<'a> {
    /// The network.
    pub network: &'a NetworkRecord,
    title: String,
    metric: Metric,
    key: &'static str,
    /// For each r, the mean at each value of the key.
    columns: Vec<(f64, Vec<(f64, f64)>)>,
}

/// A panel for each method that has the metric at several strengths.
pub fn panels(results: &Results, metric: Metric) -> Vec<Panel<'_>> {
    let mut all = panels_by(results, metric, "strength");
    all.retain(|panel| panel.columns[0].1.len() > 1);
    all
}

/// The keys of the generator that vary beside r.
pub fn keys(results: &Results) -> Vec<&'static str> {
    let mut keys = Variant::keys();
    keys.retain(|key| {
        results
            .families()
            .any(|(_, axes)| axes.contains(&"r") && axes.contains(key))
    });
    keys
}

/// A panel for each method that has the metric at several values of a key.
pub fn panels_by<'a>(results: &'a Results, metric: Metric, key: &'static str) -> Vec<Panel<'a>> {
    let of_family = |family| {
        let slices = results.slices_along(family, key);
        let mut panels = Vec::new();
        for slices in slices.chunk_by(|a, b| std::ptr::eq(a.network, b.network)) {
            let mut all = Vec::from_iter(
                slices[0]
                    .lines
                    .iter()
                    .filter(|line| !means(line, metric).is_empty())
                    .map(|line| line.series),
            );
            all.retain(|series| key != "strength" || series.method.is_regularized());
            all.order();
            panels.extend(
                all.into_iter()
                    .map(|series| Panel::new(results, slices, series, metric)),
            );
        }
        spread_out(&panels, MOST_PANELS)
    };
    let families = results
        .families()
        .filter(|(_, axes)| axes.contains(&key) && (key == "strength" || axes.contains(&"r")));
    families.flat_map(|(family, _)| of_family(family)).collect()
}

/// The panels, or nothing if there are none. Those of one metric share a colour scale.
pub fn figure(results: &Results, panels: &[Panel]) -> Option<Figure> {
    let titles = Vec::from_iter(panels.iter().map(|panel| panel.title.as_str()));
    let look = &results.manifest.config.figures;
    let mut legend = Legend::of(look);
    if panels.iter().any(Panel::has_line) {
        legend.add(format!("AMI = {LOST} contour"), |canvas, (x, y)| {
            line(canvas, [(x - 8.0, y), (x + 8.0, y)])
        });
    }
    let grid = Grid {
        titles: &titles,
        columns: look.columns,
        usual_columns: 2,
        widths: WIDTHS,
        height: |_| HEIGHT,
        labels: None,
    };
    let scales = Vec::from_iter(panels.iter().map(|panel| panel.scale_among(panels, look)));
    let draw = |canvas: &Canvas, index: usize, frame: Frame| {
        let right = (frame.right - BAR).max(frame.centre().0);
        panels[index].draw(canvas, Frame { right, ..frame }, &scales[index])
    };
    let warnings = panels.iter().zip(&scales).filter_map(|(panel, scale)| {
        scale.warning(look.axis_of(panel.metric), 'y', panel.metric.name())
    });
    (!panels.is_empty()).then(|| {
        grid.draw(&legend, draw)
            .with_numbers(panels.iter().map(Panel::numbers).collect())
            .warning(warnings)
    })
}

/// A line that shows on any shade.
fn line(canvas: &Canvas, ends: [(f64, f64); 2]) {
    canvas.line(&ends, WHITE, 2.0);
    canvas.line(&ends, INK, 0.9);
}

impl<'a> Panel<'a> {
    /// `slices` has one for each r.
    fn new(results: &Results, slices: &[Slice<'a>], series: Series, metric: Metric) -> Self {
        let column = |slice: &Slice| {
            Some((
                slice.r?.get(),
                means(
                    slice.lines.iter().find(|line| line.series == series)?,
                    metric,
                ),
            ))
        };
        let network = slices[0]
            .title
            .rsplit_once(", r = ")
            .map_or(&*slices[0].title, |(network, _)| network);
        Self {
            network: slices[0].network,
            title: format!(
                "{network}: {}",
                results.manifest.config.figures.name_of(series)
            ),
            metric,
            key: slices[0].x,
            columns: slices.iter().filter_map(column).collect(),
        }
    }

    fn has_line(&self) -> bool {
        self.metric == Metric::Ami && self.key != "strength"
    }

    fn numbers(&self) -> Numbers {
        let row = |(row, (value, _)): (usize, &(f64, f64))| {
            let points = self
                .columns
                .iter()
                .filter_map(|(r, own)| Some((*r, own.get(row)?.1)));
            (format!("{} = {value}", self.key), points.collect())
        };
        Numbers::along(
            &self.title,
            "r",
            self.columns[0].1.iter().enumerate().map(row).collect(),
        )
    }

    fn scale_among(&self, panels: &[Panel], look: &Look) -> Scale {
        let columns = panels
            .iter()
            .filter(|panel| panel.metric == self.metric)
            .flat_map(|panel| &panel.columns);
        let (low, high) = span(columns.flat_map(|column| &column.1).map(|point| point.1));
        let usual = if self.metric.is_count() {
            Scale::counts(low, high)
        } else if self.has_line() {
            Scale::linear(0.0, 1.0, 0.01)
        } else {
            Scale::linear(low.min(0.0), high, 0.01)
        };
        usual.styled(look.axis_of(self.metric), (low, high))
    }

    fn draw(&self, canvas: &Canvas, frame: Frame, scale: &Scale) {
        let (columns, rows) = (&self.columns, &self.columns[0].1);
        // Each value of r gets an equal column, and each value of the key an equal row.
        let x = |column: usize| {
            frame.left + column as f64 / columns.len() as f64 * (frame.right - frame.left)
        };
        let y =
            |row: usize| frame.bottom - row as f64 / rows.len() as f64 * (frame.bottom - frame.top);
        let mean = |column: usize, row: usize| Some(columns.get(column)?.1.get(row)?.1);
        let places =
            (0..rows.len()).flat_map(|row| (0..columns.len()).map(move |column| (column, row)));
        let cells = Vec::from_iter(
            places.filter_map(|(column, row)| Some((column, row, mean(column, row)?))),
        );
        for &(column, row, mean) in &cells {
            // Cells overlap a little, or viewers show seams between them.
            let (right, top) = (
                (x(column + 1) + 0.4).min(frame.right),
                (y(row + 1) - 0.4).max(frame.top),
            );
            canvas.rectangle((x(column), top), (right, y(row)), shade(scale.share(mean)));
        }
        for &(column, row, own) in cells.iter().filter(|_| self.has_line()) {
            let corner = (x(column + 1), y(row + 1));
            for (other, end) in [
                (mean(column + 1, row), (corner.0, y(row))),
                (mean(column, row + 1), (x(column), corner.1)),
            ] {
                if other.is_some_and(|other| (other < LOST) != (own < LOST)) {
                    line(canvas, [corner, end]);
                }
            }
        }
        let ticks =
            |values: Vec<f64>, most: usize, edge: &dyn Fn(usize) -> f64| {
                let shown = values
                    .iter()
                    .enumerate()
                    .step_by(values.len().div_ceil(most));
                Vec::from_iter(shown.map(|(place, value)| {
                    ((edge(place) + edge(place + 1)) / 2.0, value.to_string())
                }))
            };
        let x_ticks = ticks(columns.iter().map(|column| column.0).collect(), 6, &x);
        let y_ticks = ticks(rows.iter().map(|row| row.0).collect(), 10, &y);
        frame.axes(
            canvas,
            &x_ticks,
            &y_ticks,
            [&label_of("r"), &label_of(self.key)],
        );
        colour_bar(
            canvas,
            scale,
            &scale.label(self.metric.title()),
            (frame.right + 6.0, frame.top),
            frame.bottom,
        );
    }
}
