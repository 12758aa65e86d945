//! One `[[network]]` of a config, and the series that are run on it.

use std::fmt::Display;
use std::num::NonZeroU32;
use std::str::FromStr;

use priormap_mapeq::{MarkovTime, Method, Resolution, Strength};
use priormap_network::Fraction;
use priormap_subsample::Unit;
use priormap_text::FormatError;
use priormap_text::settings::{Table, Value};

use crate::config::lists::{MAX_LIST, fractions, items};
use crate::config::origin::{self, Origin};
use crate::plan::cell::unless_usual;
use crate::{DetectorName, Redraw, Series, Settings};

type Result<T> = std::result::Result<T, FormatError>;

pub(super) const NETWORK_KEYS: &[&str] = &[
    "name",
    "title",
    "lfr",
    "random",
    "dataset",
    "r",
    "repetitions",
    "methods",
    "mu",
    "strength",
    "markov_time",
    "resolution",
    "modules",
    "thinning",
    "weight_scale",
    "rewire",
];

#[derive(Clone, Debug)]
pub(crate) struct NetworkConfig {
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) origin: Origin,
    pub(crate) series: Vec<Series>,
    pub(crate) thinning: Unit,
    pub(crate) weight_scale: Option<f64>,
    pub(crate) rewire: bool,
    pub(crate) redraw: Option<Redraw>,
    pub(crate) r: Option<Vec<Fraction>>,
    pub(crate) repetitions: Option<NonZeroU32>,
    /// To blame for what shows only once the network is read.
    pub(crate) table: Table,
}

impl NetworkConfig {
    /// Reads a network's table. `top` is the whole config, whose keys it may inherit.
    pub(super) fn read(own: &Table, top: &Table, settings: &Settings) -> Result<Self> {
        own.allow(&[NETWORK_KEYS, origin::FILE_KEYS].concat())?;
        let (origin, usual_name, table) = origin::read(own, settings.seed)?;
        let name = table
            .optional("name", Value::text)?
            .map_or(usual_name, String::from);
        if name.is_empty() || name.len() > 200 {
            return Err(table.error("`name` must have from 1 to 200 letters"));
        }
        let usual_title = origin.recipe().map_or(&*name, |recipe| recipe.title);
        let title = table
            .optional("title", Value::text)?
            .unwrap_or(usual_title)
            .into();
        let series = series(&table, top, &origin, &settings.detector_names())?;
        refuse_unused(&table, top, |_| series.clone())?;
        let units: Vec<_> = Unit::ALL.iter().map(|&unit| (unit.name(), unit)).collect();
        let (rewire, redraw) = rewiring(&table, &origin)?;
        Ok(Self {
            rewire,
            redraw,
            r: table.optional("r", |value| own_r(value, top, settings))?,
            repetitions: table
                .optional("repetitions", |value| own_repetitions(value, top, settings))?
                .flatten(),
            thinning: table
                .optional("thinning", |value| value.choice(&units))?
                .unwrap_or_default(),
            weight_scale: table.optional("weight_scale", positive)?,

            name,
            title,
            origin,
            series,
            table,
        })
    }
}

/// Whether the network is rewired once, and how it is drawn anew for each sample.
fn rewiring(table: &Table, origin: &Origin) -> Result<(bool, Option<Redraw>)> {
    match (origin, table.get("rewire"), table.get("weight_scale")) {
        (Origin::Random { .. }, None, None) => Ok((false, Some(Redraw::SameSize))),
        (Origin::Random { .. }, Some(value), _) | (Origin::Random { .. }, _, Some(value)) => {
            Err(value.error("has no effect on a random network; remove it"))
        }
        (_, None, _) => Ok((false, None)),
        (_, Some(value), _) if value.text() == Ok("each") => Ok((true, Some(Redraw::SameDegrees))),
        (_, Some(value), _) => {
            let wrong = |_| value.error("must be true, false, or \"each\" for anew in each sample");
            Ok((value.flag().map_err(wrong)?, None))
        }
    }
}

/// Narrowing a key with --set need not be followed by editing the file.
pub(super) fn is_narrowed(table: &Table, key: &str) -> bool {
    table.get(key).is_some_and(Value::is_from_command_line)
}

fn own_r(value: &Value, top: &Table, settings: &Settings) -> Result<Vec<Fraction>> {
    let own = fractions(value)?;
    match own.iter().find(|r| !settings.r.contains(r)) {
        Some(r) if !is_narrowed(top, "r") => Err(value.error(format!(
            "picks from the values of the whole config, which lack {r}; add it above the first [[network]]"
        ))),
        _ => Ok(own),
    }
}

fn own_repetitions(value: &Value, top: &Table, settings: &Settings) -> Result<Option<NonZeroU32>> {
    let own = value.whole(1..=u32::MAX.into())? as u32;
    if own > settings.repetitions.get() && !is_narrowed(top, "repetitions") {
        return Err(value.error(format!(
            "can only lower the whole config's {}; raise that above the first [[network]]",
            settings.repetitions
        )));
    }
    Ok(NonZeroU32::new(own))
}

fn positive(value: &Value) -> Result<f64> {
    let number = value.number()?;
    if number > 0.0 {
        Ok(number)
    } else {
        Err(value.error("must be above 0"))
    }
}

/// Each method, with each combination of the settings that apply to it.
fn series(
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
