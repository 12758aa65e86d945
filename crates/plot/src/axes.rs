//! Axis scales, tick placement and frames.

use priormap_network::sort::Sort;
use priormap_sweep::{AxisLook, Metric};

use crate::canvas::{Canvas, INK, Point, Type};

#[derive(Clone, Debug)]
pub(crate) struct Scale {
    low: f64,
    high: f64,
    pub(crate) logarithmic: bool,
    pub(crate) ticks: Vec<(f64, String)>,
}

/// 1, 2, 5, 10, 20 and so on, from 10⁻⁹.
fn round_numbers() -> impl Iterator<Item = f64> {
    (-9..32).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * libm::exp10(f64::from(power))))
}

impl Scale {
    /// From `low` to `high`, with ticks at least `finest` apart. A single value gets room around it.
    pub(crate) fn linear(low: f64, high: f64, finest: f64) -> Self {
        let step = round_numbers()
            .find(|&step| step >= finest * 0.999 && 6.5 * step > high - low)
            .unwrap_or(1.0);
        let mut first = (low / step - 1e-6).ceil();
        let mut last = (high / step + 1e-6).floor();
        if last - first < 2.0 {
            first = (low / step + 1e-6).floor();
            last = (high / step - 1e-6).ceil();
        }
        if last == first {
            first = if first == 0.0 { 0.0 } else { first - 1.0 };
            last += 1.0;
        }
        let decimals = (-libm::log10(step) - 1e-6).ceil().max(0.0) as usize;
        let tick = |index: i64| {
            (
                index as f64 * step,
                format!("{:.decimals$}", index as f64 * step).replace('-', "−"),
            )
        };
        Self {
            low: low.min(first * step),
            high: high.max(last * step),
            logarithmic: false,
            ticks: (first as i64..=last as i64).take(12).map(tick).collect(),
        }
    }

    /// For counts: logarithmic if they span a factor of eight, and otherwise with whole ticks.
    pub(crate) fn counts(low: f64, high: f64) -> Self {
        if low < 1.0 || high < 8.0 * low {
            return Self::linear(low, high, 1.0);
        }
        Self::logarithmic(low, high)
    }

    /// From `low` to `high`, both positive, with room made if they are close.
    pub(crate) fn logarithmic(low: f64, high: f64) -> Self {
        let high = high.max(4.0 * low);
        let inside = |value: &f64| (low * 0.999..=high * 1.001).contains(value);
        let label = |value: f64| {
            let decimals = (-libm::log10(value) - 1e-6).ceil().max(0.0) as usize;
            format!("{value:.decimals$}")
        };
        let values: Vec<f64> = round_numbers()
            .step_by(if high > 600.0 * low { 3 } else { 1 })
            .filter(inside)
            .collect();
        Self {
            low,
            high,
            logarithmic: true,
            ticks: values
                .into_iter()
                .map(|value| (value, label(value)))
                .collect(),
        }
    }

    /// For the curves of a metric. One that is bounded both ways is shown whole, and any other
    /// that is no count is shown with its 0.
    pub(crate) fn of_metric(metric: Metric, low: f64, high: f64) -> Self {
        let (least, most) = metric.range().into_inner();
        if metric.is_count() {
            Self::counts(low, high)
        } else if least > f64::MIN && most < f64::MAX {
            Self::linear(low.min(least), most, 0.1)
        } else {
            Self::linear(low.min(0.0), high.max(0.0), 0.01)
        }
    }

    /// This scale of values from `low` to `high`, with the user's settings. A logarithmic one needs a positive lower end.
    pub(crate) fn styled(self, look: AxisLook, (low, high): (f64, f64)) -> Self {
        let [low, high] = look.limits.unwrap_or([low, high]);
        let logarithmic = look.logarithmic.unwrap_or(self.logarithmic) && low > 0.0;
        let mut scale = match (logarithmic, look.limits) {
            _ if logarithmic == self.logarithmic && look.limits.is_none() => return self,
            (true, _) => Self::logarithmic(low, high),
            (false, Some(_)) => Self::linear(low, high, 1e-9),
            (false, None) => Self::linear(low.min(0.0), high, 1e-9),
        };
        if look.limits.is_some() {
            let margin = 1e-6 * (high - low);
            scale
                .ticks
                .retain(|tick| (low - margin..=high + margin).contains(&tick.0));
            if scale.ticks.len() < 2 {
                scale.ticks = Self::linear(low, high, 1e-9).ticks;
            }
            (scale.low, scale.high) = (low, high);
        }
        scale
    }

    /// A warning if the key has asked in vain for this scale to be logarithmic.
    pub(crate) fn warning(&self, look: AxisLook, axis: char, quantity: &str) -> Option<String> {
        (look.logarithmic == Some(true) && !self.logarithmic).then(|| {
            format!("the axis of {quantity} stays linear, as it reaches 0; give `figures.{axis}_limits` a positive lower end")
        })
    }

    /// The label of an axis with this scale.
    pub(crate) fn label(&self, quantity: &str) -> String {
        format!(
            "{quantity}{}",
            if self.logarithmic { " (log scale)" } else { "" }
        )
    }

    pub(crate) fn holds(&self, value: f64) -> bool {
        is_within(self.position(value))
    }

    /// Where a value lies, from 0 to 1.
    pub(crate) fn share(&self, value: f64) -> f64 {
        self.position(value).clamp(0.0, 1.0)
    }

    /// The same, but beyond those ends for a value outside the scale.
    fn position(&self, value: f64) -> f64 {
        let along = |value: f64| {
            if self.logarithmic {
                libm::log(value.max(f64::MIN_POSITIVE))
            } else {
                value
            }
        };
        (along(value) - along(self.low)) / (along(self.high) - along(self.low))
    }
}

/// Whether a position is on its scale, but for rounding.
fn is_within(position: f64) -> bool {
    (-1e-9..=1.0 + 1e-9).contains(&position)
}

/// A path's positions on two scales, with a vertex added wherever it crosses the end of either.
fn cut(scales: [&Scale; 2], path: &[Point]) -> Vec<Point> {
    let mut vertices: Vec<Point> = Vec::new();
    for to in path
        .iter()
        .map(|point| (scales[0].position(point.0), scales[1].position(point.1)))
    {
        if let Some(&from) = vertices.last() {
            let crossings = [0.0, 1.0].map(|end| {
                [
                    (end - from.0) / (to.0 - from.0),
                    (end - from.1) / (to.1 - from.1),
                ]
            });
            let mut crossings = crossings.concat();
            crossings.retain(|&t| 0.0 < t && t < 1.0);
            crossings.order_by(f64::total_cmp);
            vertices.extend(
                crossings
                    .iter()
                    .map(|t| (from.0 + t * (to.0 - from.0), from.1 + t * (to.1 - from.1))),
            );
        }
        vertices.push(to);
    }
    vertices
}

/// A panel's plotting area.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub(crate) left: f64,
    pub(crate) top: f64,
    pub(crate) right: f64,
    pub(crate) bottom: f64,
}

/// What a panel needs around its frame for its title, ticks and labels.
pub(crate) const MARGINS: Frame = Frame {
    left: 41.0,
    top: 17.0,
    right: 6.0,
    bottom: 31.0,
};

/// The label of the axis of a sweep that has this key.
pub(crate) fn label_of(key: &str) -> String {
    match key {
        "r" => "Fraction removed, r".into(),
        "mu" => "Label noise, μ".into(),
        "strength" => "Prior strength".into(),
        "modules" => "Modules asked for".into(),
        _ => key[..1].to_uppercase() + &key[1..].replace('_', " "),
    }
}

/// Keeps markers at the ends of a scale off the frame.
const INSET: f64 = 5.0;

impl Frame {
    pub(crate) fn centre(&self) -> Point {
        (
            (self.left + self.right) / 2.0,
            (self.top + self.bottom) / 2.0,
        )
    }

    pub(crate) fn x(&self, share: f64) -> f64 {
        self.left + INSET + share * (self.right - self.left - 2.0 * INSET)
    }

    pub(crate) fn y(&self, share: f64) -> f64 {
        self.bottom - INSET - share * (self.bottom - self.top - 2.0 * INSET)
    }

    /// Where a pair of values lies on two scales.
    pub(crate) fn place(&self, [x, y]: [&Scale; 2], values: Point) -> Point {
        (self.x(x.share(values.0)), self.y(y.share(values.1)))
    }

    /// The parts of a line that lie within two scales.
    pub(crate) fn clip_line(&self, scales: [&Scale; 2], line: &[Point]) -> Vec<Vec<Point>> {
        let vertices = cut(scales, line);
        let parts = vertices
            .split(|&(x, y)| !is_within(x) || !is_within(y))
            .filter(|part| part.len() > 1);
        parts
            .map(|part| part.iter().map(|&(x, y)| (self.x(x), self.y(y))).collect())
            .collect()
    }

    /// The outline of the part of a polygon that lies within two scales.
    pub(crate) fn clip_polygon(&self, scales: [&Scale; 2], outline: &[Point]) -> Vec<Point> {
        let place = |(x, y): Point| (self.x(x.clamp(0.0, 1.0)), self.y(y.clamp(0.0, 1.0)));
        cut(scales, outline).into_iter().map(place).collect()
    }

    /// Draws the axes of two scales.
    pub(crate) fn scaled_axes(&self, canvas: &Canvas, [x, y]: [&Scale; 2], labels: [&str; 2]) {
        let x_tick = |(value, label): &(f64, String)| (self.x(x.share(*value)), label.clone());
        let y_tick = |(value, label): &(f64, String)| (self.y(y.share(*value)), label.clone());
        let x_ticks: Vec<_> = x.ticks.iter().map(x_tick).collect();
        let y_ticks: Vec<_> = y.ticks.iter().map(y_tick).collect();
        self.axes(canvas, &x_ticks, &y_ticks, labels);
    }

    /// Draws the two axes, with ticks at the given places.
    pub(crate) fn axes(
        &self,
        canvas: &Canvas,
        x_ticks: &[(f64, String)],
        y_ticks: &[(f64, String)],
        [x_label, y_label]: [&str; 2],
    ) {
        canvas.line(
            &[
                (self.left, self.top),
                (self.left, self.bottom),
                (self.right, self.bottom),
            ],
            INK,
            0.6,
        );
        // Where the labels would touch, every second one is left out.
        let is_crowded = x_ticks
            .windows(2)
            .any(|pair| pair[1].0 - pair[0].0 < Type::SMALL.width(&pair[1].1) + 2.0);
        for (x, label) in x_ticks.iter().step_by(1 + usize::from(is_crowded)) {
            canvas.line(&[(*x, self.bottom), (*x, self.bottom + 2.5)], INK, 0.6);
            canvas.text(label, (*x, self.bottom + 8.5), Type::SMALL);
        }
        let is_crowded = y_ticks
            .windows(2)
            .any(|pair| (pair[1].0 - pair[0].0).abs() < Type::SMALL.size);
        for (y, label) in y_ticks.iter().step_by(1 + usize::from(is_crowded)) {
            canvas.line(&[(self.left - 2.5, *y), (self.left, *y)], INK, 0.6);
            canvas.text(label, (self.left - 4.5, *y), Type::SMALL.right());
        }
        let widest = y_ticks
            .iter()
            .map(|tick| Type::SMALL.width(&tick.1))
            .fold(14.0, f64::max);
        let lines = Type::NORMAL.wrap(x_label, self.right - self.left + 14.0);
        for (row, line) in (0..).zip(&lines) {
            let above = if lines.len() > 1 { 2.5 } else { 0.0 };
            canvas.text(
                line,
                (
                    self.centre().0,
                    self.bottom + 20.0 - above + 8.5 * f64::from(row),
                ),
                Type::NORMAL,
            );
        }
        if !y_label.is_empty() {
            let x = self.left - (widest + 11.0).min(MARGINS.left - 5.0);
            canvas.text(
                y_label,
                (x, self.centre().1),
                Type::NORMAL
                    .upright()
                    .within(y_label, self.bottom - self.top + MARGINS.bottom),
            );
        }
    }
}

/// The least and the largest of some values.
pub(crate) fn span(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), value| {
        (low.min(value), high.max(value))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: &Scale) -> String {
        scale
            .ticks
            .iter()
            .map(|tick| tick.1.as_str())
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[test]
    fn limits_clip_a_line_and_do_not_bend_it() {
        let mut look = AxisLook::default();
        look.limits = Some([0.0, 1.0]);
        let scale = Scale::linear(0.0, 4.0, 0.1).styled(look, (0.0, 4.0));
        let frame = Frame {
            left: -INSET,
            top: -INSET,
            right: 8.0 + INSET,
            bottom: 8.0 + INSET,
        };
        let parts = frame.clip_line(
            [&scale; 2],
            &[(0.0, 0.0), (0.5, 2.0), (1.0, 0.0), (3.0, -1.0)],
        );
        assert_eq!(parts, [[(0.0, 8.0), (2.0, 0.0)], [(6.0, 0.0), (8.0, 8.0)]]);

        (look.logarithmic, look.limits) = (Some(true), Some([11.0, 19.0]));
        assert_eq!(
            labels(&scale.clone().styled(look, (0.0, 4.0))),
            "12 14 16 18"
        );
        look.limits = None;
        assert!(
            scale
                .styled(look, (0.0, 4.0))
                .warning(look, 'y', "AMI")
                .is_some()
        );
    }

    #[test]
    fn flat_and_narrow_ranges_get_ticks() {
        assert_eq!(labels(&Scale::counts(1.0, 1.0)), "0 1 2");
        assert_eq!(labels(&Scale::counts(20.0, 45.0)), "20 25 30 35 40 45");
        assert_eq!(labels(&Scale::counts(1.0, 130.0)), "1 2 5 10 20 50 100");
        assert_eq!(labels(&Scale::linear(0.0, 0.0, 0.01)), "0.00 0.01");
        assert_eq!(
            labels(&Scale::linear(-0.21, 0.2, 0.01)),
            "−0.2 −0.1 0.0 0.1 0.2"
        );
    }
}
