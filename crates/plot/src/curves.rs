//! A metric against what varies, with one panel for each network.

use priormap_claims::Reference;
use priormap_mapeq::Method;
use priormap_network::Fraction;
use priormap_network::sort::Sort;
use priormap_sweep::{Line, Look, Metric, Results, Slice, Spread, spread_out};

use crate::figure::{Figure, Numbers};
use crate::legend::Legend;
use crate::panel::{Curve, Panel, arrange};
use crate::style::Style;

/// A network with no more values of r of its own than this gets a row of dots, and no curves.
const MAX_COLUMNS: usize = 2;

/// A `[[network]]` gets up to 6 panels for the values that are not on the axis.
const MOST_SLICES: usize = 6;

/// Whether a slice is drawn as curves. If not, `dots` shows its network.
pub(crate) fn has_curves(slice: &Slice) -> bool {
    slice.x != "r"
        || slice
            .network
            .r
            .as_ref()
            .is_none_or(|own| own.len() > MAX_COLUMNS)
}

/// The curves that one panel shows.
struct Group<'a> {
    slice: &'a Slice<'a>,
    title: String,
    lines: Vec<&'a Line<'a>>,
}

/// Of a slice's curves, those at the strength that is nearest to the paper's.
fn main_lines<'a>(slice: &'a Slice) -> Vec<&'a Line<'a>> {
    let distance = |strength: f64| strength.max(1.0 / strength);
    let strengths = slice.lines.iter().filter_map(|line| line.series.strength);
    let main = strengths.min_by(|a, b| distance(a.get()).total_cmp(&distance(b.get())));
    slice
        .lines
        .iter()
        .filter(|line| line.series.strength.is_none_or(|own| Some(own) == main))
        .collect()
}

/// A slice's main curves under each kind of damage, each with a title.
pub(crate) fn by_damage<'a>(slice: &'a Slice) -> Vec<(String, Vec<&'a Line<'a>>)> {
    let mut lines = main_lines(slice);
    lines.order_by_key(|line| line.series.damage);
    if lines.iter().all(|line| line.series.damage.is_none()) {
        return vec![(slice.title.clone(), lines)];
    }
    let titled = |lines: &[&'a Line]| {
        (
            format!(
                "{}: {}",
                slice.title,
                lines[0].series.damage.unwrap_or_default().name()
            ),
            lines.into(),
        )
    };
    lines
        .chunk_by(|a, b| a.series.damage == b.series.damage)
        .map(titled)
        .collect()
}

/// The number of known groups, if it is the same all along a slice.
fn communities(slice: &Slice) -> Option<usize> {
    let is_one = !slice.network.is_generated_anew() && slice.network.parameter(slice.x).is_none();
    slice
        .network
        .statistics
        .as_ref()?
        .communities
        .filter(|_| is_one)
}

/// A lone network with a known partition is split into (a) without and (b) with metadata.
fn groups<'a>(slices: &'a [Slice]) -> Vec<Group<'a>> {
    if let [slice] = slices
        && slice.lines.iter().all(|line| line.series.damage.is_none())
    {
        let (with, without): (Vec<_>, Vec<_>) = main_lines(slice)
            .into_iter()
            .partition(|line| line.series.method.needs_labels() || line.series.mu.is_some());
        if !with.is_empty() && !without.is_empty() && communities(slice).is_some() {
            let half = |(word, lines)| Group {
                slice,
                title: format!("{}, {word} metadata", slice.title),
                lines,
            };
            return [("without", without), ("with", with)].map(half).into();
        }
    }
    let of_slice = |slice| {
        by_damage(slice)
            .into_iter()
            .map(move |(title, lines)| Group {
                slice,
                title,
                lines,
            })
    };
    slices.iter().flat_map(of_slice).collect()
}

/// A curve's values of a metric.
pub(crate) fn spreads(line: &Line, metric: Metric) -> impl Iterator<Item = (f64, Spread)> {
    line.points
        .iter()
        .filter_map(move |(x, point)| Some((*x, point.get(metric)?)))
}

pub(crate) fn means(line: &Line, metric: Metric) -> Vec<(f64, f64)> {
    spreads(line, metric)
        .map(|(x, spread)| (x, spread.mean))
        .collect()
}

/// The curves of a metric over any reference curves, or none if no network has it.
pub fn figure(results: &Results, reference: &Reference, metric: Metric) -> Option<Figure> {
    let slices = results
        .slices()
        .into_iter()
        .flat_map(|family| spread_out(&family, MOST_SLICES));
    let slices = Vec::from_iter(slices.filter(has_curves));
    let mut groups = groups(&slices);
    groups.iter_mut().for_each(|group| {
        group
            .lines
            .retain(|line| spreads(line, metric).next().is_some())
    });
    let mut all = Vec::from_iter(
        groups
            .iter()
            .flat_map(|group| &group.lines)
            .map(|line| line.series.undamaged()),
    );
    all.order();
    all.dedup();
    let look = &results.manifest.config.figures;
    let style = |line: &Line| Style::of(line.series.undamaged(), &all, look);
    let mut legend = Legend::of(look);
    for &series in &all {
        legend.add_curve(look.name_of(series), Style::of(series, &all, look));
    }

    let panel = |Group {
                     slice,
                     title,
                     lines,
                 }: &Group| {
        let published = lines.iter().map(|line| {
            (
                style(line).darker(),
                reference.along(slice, line.series, metric),
            )
        });
        let word = if slice.network.parameter("seed").is_some() {
            "planted"
        } else {
            "known groups"
        };
        Panel {
            title: title.clone(),
            x: slice.x,
            metric,
            curves: lines
                .iter()
                .map(|line| Curve::new(spreads(line, metric), metric, style(line)))
                .collect(),
            published: published.filter(|curve| !curve.1.is_empty()).collect(),
            known: communities(slice)
                .filter(|_| metric == Metric::Modules)
                .map(|count| (count as f64, word)),
            gap: if slice.network.statistics.is_none() {
                "Data not available"
            } else if metric == Metric::Stability {
                "Redrawn in each repetition"
            } else {
                "No known partition"
            },
        }
    };
    let numbers = |Group {
                       slice,
                       title,
                       lines,
                   }: &Group| {
        let curves = lines
            .iter()
            .map(|line| (look.name_of(line.series.undamaged()), means(line, metric)));
        Numbers::along(title, slice.x, curves.collect())
    };
    let kinds = slices.iter().map(|slice| by_damage(slice).len()).max()?;
    let is_one = slices
        .iter()
        .all(|slice| slice.network.shared_name() == slices[0].network.shared_name());
    let figure = (!all.is_empty()).then(|| {
        arrange(
            groups.iter().map(panel).collect(),
            legend,
            look,
            kinds,
            is_one,
        )
    })?;
    Some(figure.with_numbers(groups.iter().map(numbers).collect()))
}

/// One method's stability at some values of r, at a width in points.
pub fn stability_at(
    method: Method,
    title: &str,
    points: &[(Fraction, Spread)],
    width: f64,
) -> Figure {
    let (metric, style) = (Metric::Stability, Style::of_method(method));
    let mut legend = Legend::new(width);
    legend.add_curve(method.to_string(), style);
    let curves = vec![Curve::new(
        points.iter().map(|&(r, spread)| (r.get(), spread)),
        metric,
        style,
    )];
    arrange(
        vec![Panel {
            title: title.into(),
            x: "r",
            metric,
            curves,
            published: Vec::new(),
            known: None,
            gap: "",
        }],
        legend,
        &Look::default(),
        1,
        true,
    )
}
