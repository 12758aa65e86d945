//! `runs.csv` and `summary.csv`. Numbers are written in full, so they read back exactly.

use std::fmt::Write;

use priormap_formats::write::{cell, or_empty};

use crate::{Manifest, Metric, Outcome, Point, Series, Spread, Time};

const KEY_COLUMNS: &str = "network,method,mu,strength,r";
const RUN_COLUMNS: &str = "repetition,modules,isolated,codelength,ami,savings";
const SUMMARY_COLUMNS: &str =
    "repetitions,modules_mean,modules_sd,ami_mean,ami_sd,savings_mean,savings_sd";

fn key(point: &Point) -> String {
    let method = point.series.name();
    let Series { mu, strength, .. } = point.series;
    format!(
        "{},{method},{},{},{}",
        cell(&point.network),
        or_empty(mu),
        or_empty(strength),
        point.r
    )
}

/// The last columns, which a table has only if some series sets its scale.
struct ScaleColumns {
    present: bool,
}

impl ScaleColumns {
    fn of(points: &[Point]) -> Self {
        Self {
            present: points.iter().any(|point| point.series.sets_scale()),
        }
    }

    fn header(&self) -> &'static str {
        if self.present {
            ",markov_time,resolution,requested_modules"
        } else {
            ""
        }
    }

    fn cells(&self, series: Series) -> String {
        if !self.present {
            return String::new();
        }
        let time = series.markov_time.unwrap_or_default();
        let resolution = series
            .method
            .has_resolution()
            .then(|| series.resolution.unwrap_or_default());
        format!(
            ",{time},{},{}",
            or_empty(resolution),
            or_empty(series.modules)
        )
    }
}

pub(crate) fn runs(points: &[Point]) -> String {
    let scale = ScaleColumns::of(points);
    let mut text = format!("{KEY_COLUMNS},{RUN_COLUMNS}{}\n", scale.header());
    for point in points {
        let key = key(point);
        let scale = scale.cells(point.series);
        for (
            repetition,
            Outcome {
                modules,
                isolated,
                codelength,
                ami,
                savings,
            },
        ) in &point.runs
        {
            let _ = writeln!(
                text,
                "{key},{repetition},{modules},{isolated},{codelength},{},{savings}{scale}",
                or_empty(*ami)
            );
        }
    }
    text
}

pub(crate) fn summary(points: &[Point]) -> String {
    let scale = ScaleColumns::of(points);
    let mut text = format!("{KEY_COLUMNS},{SUMMARY_COLUMNS}{}\n", scale.header());
    for point in points {
        let columns = |spread: Option<Spread>| {
            format!(
                ",{},{}",
                or_empty(spread.map(|spread| spread.mean)),
                or_empty(spread.and_then(|spread| spread.sd))
            )
        };
        let spreads: String = Metric::NAMED
            .iter()
            .map(|&(_, metric)| columns(point.get(metric)))
            .collect();
        let _ = writeln!(
            text,
            "{},{}{spreads}{}",
            key(point),
            point.repetitions,
            scale.cells(point.series)
        );
    }
    text
}

/// The mean time of one search, for each of the run's series that has been timed.
pub(crate) fn times(manifest: &Manifest) -> Option<String> {
    let mut text = String::from("network,method,searches,seconds_mean\n");
    for network in &manifest.networks {
        for &series in &network.series {
            let is_its = |time: &&Time| time.series == series && time.network == network.name;
            if let Some(Time {
                searches, seconds, ..
            }) = manifest.times.iter().find(is_its)
            {
                let mean = seconds / *searches as f64;
                let _ = writeln!(
                    text,
                    "{},{},{searches},{mean:.5}",
                    cell(&network.name),
                    cell(&series.to_string())
                );
            }
        }
    }
    (!manifest.times.is_empty()).then_some(text)
}
