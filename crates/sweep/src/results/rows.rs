//! Reading `runs.csv` and `summary.csv` back. A table must have each row of its run, exactly once.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::num::NonZeroU32;
use std::path::Path;

use priormap_formats::write::uncell;
use priormap_mapeq::{MarkovTime, Resolution, Strength};
use priormap_network::Fraction;
use priormap_text::{FormatError, Source};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::plan::cell::{Cell, Cells, unless_usual};
use crate::{Manifest, Outcome, Point, Series, Spread};

#[derive(Deserialize)]
struct Key {
    network: String,
    method: String,
    mu: Option<Fraction>,
    strength: Option<Strength>,
    r: Fraction,
    /// A summary has none.
    repetition: Option<u32>,
    markov_time: Option<MarkovTime>,
    resolution: Option<Resolution>,
    requested_modules: Option<NonZeroU32>,
}

impl Key {
    fn series(&self, manifest: &Manifest) -> Result<Series, String> {
        Ok(Series {
            mu: self.mu,
            strength: self.strength,
            markov_time: self.markov_time.and_then(unless_usual),
            resolution: self.resolution.and_then(unless_usual),
            modules: self.requested_modules,
            ..Series::named(&self.method, &manifest.config.detector_names())?
        })
    }
}

/// A number that a figure can show.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "f64")]
struct Finite(f64);

impl TryFrom<f64> for Finite {
    type Error = String;

    fn try_from(value: f64) -> Result<Self, String> {
        if value.abs() < 1e30 {
            Ok(Self(value))
        } else {
            Err(format!("{value:e} is not a result"))
        }
    }
}

/// Hands each row to `take`, with its network, series and r. Each of those has a row for each
/// repetition, but no more than `most`.
fn read_rows<T: DeserializeOwned>(
    path: &Path,
    manifest: &Manifest,
    most: u32,
    mut take: impl FnMut(&str, Series, Fraction, T),
) -> Result<(), FormatError> {
    let source = Source::open(path)?;
    let mut reader = csv::Reader::from_reader(source.text().as_bytes());
    let wrong = |line: u64, cause: &dyn Display| {
        FormatError::about(
            path,
            format!("{cause}; restore the file, or run the config again"),
        )
        .on_line(line as usize)
    };
    let broken = |error: csv::Error| wrong(error.position().map_or(1, csv::Position::line), &error);
    let header = reader.headers().map_err(broken)?.clone();
    let mut seen = BTreeSet::new();
    for record in reader.records() {
        let record = record.map_err(broken)?;
        let key: Key = record.deserialize(Some(&header)).map_err(broken)?;
        let network = uncell(&key.network);
        let r = key.r;
        let line = record.position().map_or(1, csv::Position::line);
        let series = key.series(manifest).map_err(|cause| wrong(line, &cause))?;
        let repetition = key.repetition.unwrap_or(0);
        let rows_of = |network| manifest.repetitions_at(network, series, r).min(most);
        if repetition >= manifest.network(network).map_or(0, rows_of) {
            return Err(wrong(
                line,
                &"this row is not part of the run in manifest.json",
            ));
        }
        if !seen.insert((network.to_owned(), series, r, repetition)) {
            return Err(wrong(line, &"this row is there twice"));
        }
        take(
            network,
            series,
            r,
            record.deserialize(Some(&header)).map_err(broken)?,
        );
    }
    let last_line = source.text().lines().count() as u64;
    let samples = manifest
        .samples()
        .take_while(|sample| sample.repetition < most);
    let expected: usize = samples
        .map(|sample| manifest.series_on(sample).count())
        .sum();
    if seen.len() < expected {
        return Err(wrong(
            last_line,
            &format!(
                "rows are missing: it has {} of the run's {expected}",
                seen.len()
            ),
        ));
    }
    if !source.text().ends_with(['\n', '\r']) {
        return Err(wrong(
            last_line,
            &"the last row has no line end, so it may be cut short",
        ));
    }
    Ok(())
}

pub(crate) fn read_runs(path: &Path, manifest: &Manifest) -> Result<Cells, FormatError> {
    #[derive(Deserialize)]
    struct Run {
        repetition: u32,
        modules: u32,
        isolated: u32,
        codelength: Finite,
        ami: Option<Finite>,
        savings: Finite,
    }
    let mut cells = Cells::default();
    let repetitions = manifest.config.repetitions.get();
    read_rows(
        path,
        manifest,
        repetitions,
        |network, series, r, run: Run| {
            let repetition = run.repetition;
            let outcome = Outcome {
                modules: run.modules,
                isolated: run.isolated,
                codelength: run.codelength.0,
                ami: run.ami.map(|ami| ami.0),
                savings: run.savings.0,
            };
            cells.insert(
                network,
                Cell {
                    series,
                    r,
                    repetition,
                },
                outcome,
            );
        },
    )?;
    Ok(cells)
}

pub(crate) fn read_summary(path: &Path, manifest: &Manifest) -> Result<Vec<Point>, FormatError> {
    #[derive(Deserialize)]
    struct Summary {
        repetitions: u32,
        modules_mean: Finite,
        modules_sd: Option<Finite>,
        ami_mean: Option<Finite>,
        ami_sd: Option<Finite>,
        savings_mean: Finite,
        savings_sd: Option<Finite>,
    }
    let spread = |mean: Finite, sd: Option<Finite>| Spread {
        mean: mean.0,
        sd: sd.map(|sd| sd.0),
    };
    let mut points = Vec::new();
    read_rows(path, manifest, 1, |network, series, r, row: Summary| {
        let modules = spread(row.modules_mean, row.modules_sd);
        let savings = spread(row.savings_mean, row.savings_sd);
        let ami = row.ami_mean.map(|mean| spread(mean, row.ami_sd));
        points.push(Point {
            network: network.into(),
            series,
            r,
            repetitions: row.repetitions,
            modules,
            ami,
            savings,
            runs: Vec::new(),
        });
    })?;
    Ok(points)
}
