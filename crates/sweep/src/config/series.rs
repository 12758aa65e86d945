//! The series that are run on a network: its methods, with their settings.

use std::fmt::Display;
use std::num::NonZeroU32;
use std::str::FromStr;

use priormap_mapeq::{MarkovTime, Method, Resolution, Strength};
use priormap_network::Fraction;
use priormap_text::FormatError;
use priormap_text::settings::{Table, Value};

use crate::config::lists::{MAX_LIST, fractions, items};
use crate::config::origin::Origin;
use crate::plan::cell::unless_usual;
use crate::{DetectorName, Series};

type Result<T> = std::result::Result<T, FormatError>;

/// Each method, with each combination of the settings that apply to it.
pub(super) fn series(
    own: &Table,
    top: &Table,
    origin: &Origin,
    detectors: &[DetectorName],
) -> Result<Vec<Series>> {
    let get = |key| own.get(key).or(top.get(key));
    let others = detectors.iter().copied().map(Series::of_detector);
    let known: Vec<Series> = Method::ALL
        .iter()
        .copied()
        .map(Series::new)
        .chain(others)
        .collect();
    let named: Vec<_> = known
        .iter()
        .map(|series| (series.name(), *series))
        .collect();
    let methods = match get("methods") {
        Some(value) => items(value, |item| item.choice(&named))?,
        None => [Method::Standard, Method::Uniform].map(Series::new).into(),
    };
    let strengths = factors::<Strength>(get("strength"))?;
    let times = factors::<MarkovTime>(get("markov_time"))?;
    let resolutions = factors::<Resolution>(get("resolution"))?;
    let counts = match get("modules") {
        Some(value) => items(value, |item| {
            Ok(NonZeroU32::new(item.whole(1..=u32::MAX.into())? as u32))
        })?,
        None => vec![None],
    };
    let noises = match get("mu") {
        Some(value) => fractions(value)?.into_iter().map(Some).collect(),
        None => vec![origin.is_planted().then_some(Fraction::ZERO)],
    };
    let lengths = [
        noises.len(),
        strengths.len(),
        times.len(),
        resolutions.len(),
        counts.len(),
    ];
    if lengths.into_iter().fold(1, usize::saturating_mul) > MAX_LIST {
        return Err(own.error(format!(
            "`mu`, `strength` and the scales make more than {MAX_LIST} combinations; shorten a list"
        )));
    }

    let mut all = Vec::new();
    for plain in methods {
        if plain.detector.is_some() {
            all.push(plain);
            continue;
        }
        let method = plain.method;
        let mut series = vec![plain];
        if method.needs_labels() {
            series = vary(&series, &noises, |series, mu| series.mu = mu);
        }
        if method.is_regularized() {
            series = vary(&series, &strengths, |series, strength| {
                series.strength = Some(strength)
            });
        }
        if method.has_resolution() {
            series = vary(&series, &resolutions, |series, value| {
                series.resolution = unless_usual(value)
            });
        }
        series = vary(&series, &times, |series, time| {
            series.markov_time = unless_usual(time)
        });
        all.extend(vary(&series, &counts, |series, count| {
            series.modules = count
        }));
    }
    Ok(all)
}

/// A list of factors, which is just 1 if the key is not there.
fn factors<T: Copy + Ord + Default + FromStr<Err: Display>>(
    value: Option<&Value>,
) -> Result<Vec<T>> {
    value.map_or(Ok(vec![T::default()]), |value| items(value, Value::parse))
}

/// Each series with each of these values.
fn vary<T: Copy>(all: &[Series], values: &[T], set: impl Fn(&mut Series, T)) -> Vec<Series> {
    let mut varied = Vec::new();
    for &(mut series) in all {
        for &value in values {
            set(&mut series, value);
            varied.push(series);
        }
    }
    varied
}

/// A key that only some methods take.
struct Setting {
    key: &'static str,
    users: &'static str,
    is_used_by: fn(&Series) -> bool,
}

const SETTINGS: &[Setting] = &[
    Setting {
        key: "mu",
        users: "the method `metadata`",
        is_used_by: |series| series.mu.is_some(),
    },
    Setting {
        key: "strength",
        users: "methods with a prior",
        is_used_by: |series| series.strength.is_some(),
    },
    Setting {
        key: "resolution",
        users: "the method `modularity`",
        is_used_by: |series| series.method.has_resolution(),
    },
    Setting {
        key: "markov_time",
        users: "priormap's own methods",
        is_used_by: |series| series.detector.is_none(),
    },
    Setting {
        key: "modules",
        users: "priormap's own methods",
        is_used_by: |series| series.detector.is_none(),
    },
];

/// Refuses a setting in `table` that none of the series has, which `governed_by` gives for its key.
pub(super) fn refuse_unused(
    table: &Table,
    top: &Table,
    governed_by: impl Fn(&str) -> Vec<Series>,
) -> Result<()> {
    let narrowed = is_narrowed(table, "methods") || is_narrowed(top, "methods");
    for Setting {
        key,
        users,
        is_used_by,
    } in SETTINGS
    {
        let Some(value) = table.get(key) else {
            continue;
        };
        let excused = narrowed && !value.is_from_command_line();
        let governed = governed_by(key);
        // A scale that every network replaces has always been let pass.
        let is_replaced = governed.is_empty() && ["markov_time", "modules"].contains(key);
        if !excused && !is_replaced && !governed.iter().any(is_used_by) {
            return Err(value.error(format!(
                "has no effect here, as it applies only to {users}; remove it, or add to `methods`"
            )));
        }
    }
    Ok(())
}

/// Narrowing a key with --set need not be followed by editing the file.
pub(super) fn is_narrowed(table: &Table, key: &str) -> bool {
    table.get(key).is_some_and(Value::is_from_command_line)
}
