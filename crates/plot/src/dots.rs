//! Dot plot of many networks: a row per network, a dot per series, and a column per r.

use plotters::style::Color;
use priormap_network::Fraction;
use priormap_network::sort::Sort;
use priormap_sweep::{Look, Metric, Point, Results, Series, Slice};

use crate::Figure;
use crate::axes::{Frame, MARGINS, Scale, span};
use crate::canvas::{Canvas, GREY, Type};
use crate::curves::{by_damage, has_curves};
use crate::figure::Numbers;
use crate::legend::Legend;
use crate::style::Style;

/// Each series has a lane of this height within a row, so that equal values do not hide each other.
const LANE: f64 = 2.2;
const ROW_PADDING: f64 = 7.0;
/// The most of the figure's width that the names of the rows may take.
const WIDEST_LABEL: f64 = 0.3;
const COLUMN_GAP: f64 = 14.0;

/// The means of a metric, for the networks that are swept at one or two values of r of their own.
pub fn figure(results: &Results, metric: Metric) -> Option<Figure> {
    let is_shown = |slice: &Slice| !has_curves(slice);
    let chart = Chart::new(results, is_shown, |point| Some(point.get(metric)?.mean))?;
    let values = chart.dots.iter().map(|dot| dot.value);
    let (low, high) = span(values);
    let axis = chart.look.axis_of(metric);
    let scale = Scale::of_metric(metric, low, high).styled(axis, (low, high));
    Some(
        chart
            .draw(&scale, &scale.label(metric.title()))
            .warning(scale.warning(axis, 'y', metric.name())),
    )
}

/// How often each series finds modules, in the networks that are drawn at random for each sample.
pub fn false_modules(results: &Results) -> Option<Figure> {
    let share = |point: &Point| {
        let found = point.runs.iter().filter(|(_, outcome)| outcome.modules > 1);
        (!point.runs.is_empty()).then(|| found.count() as f64 / point.runs.len() as f64)
    };
    let chart = Chart::new(results, |slice| slice.network.redraw.is_some(), share)?;
    Some(chart.draw(
        &Scale::linear(0.0, 1.0, 0.1),
        "Fraction of samples with more than one module",
    ))
}

struct Dot {
    row: usize,
    r: Fraction,
    series: Series,
    value: f64,
}

struct Chart {
    look: Look,
    rows: Vec<String>,
    /// The least r, and the largest if that is another.
    columns: Vec<Fraction>,
    series: Vec<Series>,
    dots: Vec<Dot>,
}

impl Chart {
    fn new(
        results: &Results,
        is_shown: impl Fn(&Slice) -> bool,
        value: impl Fn(&Point) -> Option<f64>,
    ) -> Option<Self> {
        let (mut rows, mut dots) = (Vec::new(), Vec::new());
        let families = results.families().zip(results.slices());
        let slices = families
            .filter(|(_, slices)| is_shown(&slices[0]))
            .flat_map(|((family, _), _)| results.slices_along(family, "r"));
        let slices = Vec::from_iter(slices);
        for (title, lines) in slices.iter().flat_map(by_damage) {
            let (row, before) = (rows.len(), dots.len());
            let points = lines
                .into_iter()
                .flat_map(|line| &line.points)
                .map(|point| point.1);
            dots.extend(points.filter_map(|point| {
                Some(Dot {
                    row,
                    r: point.r,
                    series: point.series.undamaged(),
                    value: value(point)?,
                })
            }));
            if dots.len() > before {
                rows.push(title);
            }
        }
        let all_r = || dots.iter().map(|dot| dot.r);
        let mut columns = vec![all_r().min()?, all_r().max()?];
        columns.dedup();
        let mut series: Vec<Series> = dots.iter().map(|dot| dot.series).collect();
        series.order();
        series.dedup();
        Some(Self {
            look: results.manifest.config.figures.clone(),

            rows,
            columns,
            series,
            dots,
        })
    }

    fn draw(&self, scale: &Scale, label: &str) -> Figure {
        let mut legend = Legend::of(&self.look);
        for &series in &self.series {
            let style = Style::of(series, &self.series, &self.look);
            legend.add(self.look.name_of(series), move |canvas, (x, y)| {
                style.mark(canvas, (x + 8.0, y))
            });
        }
        let labels = self.rows.iter().map(|title| Type::SMALL.width(title));
        let room = legend.room().0;
        let left = labels.fold(0.0, f64::max).min(WIDEST_LABEL * room) + 10.0;
        let width = (room - left - MARGINS.right + COLUMN_GAP) / self.columns.len() as f64;
        let height = |row: f64| MARGINS.top + row * self.rows.len() as f64 + MARGINS.bottom;
        let lanes = (LANE * self.series.len() as f64).clamp(5.0, 40.0);
        legend
            .around(
                height(ROW_PADDING + lanes),
                height(ROW_PADDING + 5.0),
                |canvas, body| {
                    let (top, bottom) = (body.top + MARGINS.top, body.bottom - MARGINS.bottom);
                    for (column, &r) in self.columns.iter().enumerate() {
                        let left = left + width * column as f64;
                        let frame = Frame {
                            left,
                            top,
                            right: left + width - COLUMN_GAP,
                            bottom,
                        };
                        let title = if r == Fraction::ZERO {
                            "Whole".into()
                        } else {
                            format!("Thinned, r = {r}")
                        };
                        canvas.text(&title, (frame.centre().0, top - 7.0), Type::NORMAL);
                        self.draw_column(canvas, frame, scale, r);
                        let tick = |(value, text): &(f64, String)| {
                            (frame.x(scale.share(*value)), text.clone())
                        };
                        let middle = |row: usize| {
                            top + (bottom - top) * (row as f64 + 0.5) / self.rows.len() as f64
                        };
                        let named = self.rows.iter().enumerate().filter(|_| column == 0);
                        let names: Vec<_> = named
                            .map(|(row, title)| {
                                (middle(row), Type::SMALL.fit(title, WIDEST_LABEL * room))
                            })
                            .collect();
                        frame.axes(
                            canvas,
                            &scale.ticks.iter().map(tick).collect::<Vec<_>>(),
                            &names,
                            [label, ""],
                        );
                    }
                },
            )
            .with_numbers(self.columns.iter().map(|&r| self.numbers(r)).collect())
    }

    fn numbers(&self, r: Fraction) -> Numbers {
        let row = |(row, title): (usize, &String)| {
            let value = |&series| {
                Some(
                    self.dots
                        .iter()
                        .find(|dot| (dot.row, dot.r, dot.series) == (row, r, series))?
                        .value,
                )
            };
            (title.clone(), self.series.iter().map(value).collect())
        };
        Numbers {
            title: format!("r = {r}"),
            columns: self
                .series
                .iter()
                .map(|&series| self.look.name_of(series))
                .collect(),
            rows: self.rows.iter().enumerate().map(row).collect(),
        }
    }

    fn draw_column(&self, canvas: &Canvas, frame: Frame, scale: &Scale, r: Fraction) {
        let height = (frame.bottom - frame.top) / self.rows.len() as f64;
        let top_of = |row: usize| frame.top + height * row as f64;
        for row in (0..self.rows.len()).step_by(2) {
            canvas.rectangle(
                (frame.left, top_of(row)),
                (frame.right, top_of(row + 1)),
                GREY.mix(0.1),
            );
        }
        for dot in self
            .dots
            .iter()
            .filter(|dot| dot.r == r && scale.holds(dot.value))
        {
            let lane = self.series.partition_point(|&series| series < dot.series) as f64 + 0.5;
            let y = top_of(dot.row)
                + ROW_PADDING / 2.0
                + (height - ROW_PADDING) * lane / self.series.len() as f64;
            Style::of(dot.series, &self.series, &self.look)
                .mark(canvas, (frame.x(scale.share(dot.value)), y));
        }
    }
}
