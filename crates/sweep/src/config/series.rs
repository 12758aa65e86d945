//! The series that are run on a network: its methods, with their settings.

use priormap_detect::Options;
use priormap_mapeq::{Method, Strength};
use priormap_network::Fraction;
use priormap_network::keys::{Keyed, Kind};
use priormap_network::sort::Sort;
use priormap_text::FormatError;
use priormap_text::settings::{Table, Value};

use crate::config::keyed::text_of;
use crate::config::lists::{MAX_LIST, fractions, items};
use crate::config::origin::Origin;
use crate::{AXES, Axis, Series, Settings};

type Result<T> = std::result::Result<T, FormatError>;

/// Each method, with each combination of the settings that apply to it.
pub(super) fn series(
    own: &Table,
    top: &Table,
    origin: &Origin,
    settings: &Settings,
) -> Result<Vec<Series>> {
    let detectors = settings.detector_names();
    let named = |item: &Value| {
        Series::named(item.text()?, &detectors)
            .map_err(|problem| item.error(format!("is wrong: {problem}")))
    };
    let methods = match own.get("methods").or(top.get("methods")) {
        Some(value) => items(value, named)?,
        None => [Method::Standard, Method::Uniform].map(Series::new).into(),
    };
    varied(methods, own, top, origin, settings)
}

/// These methods, with each combination of the settings that apply to them.
pub(super) fn varied(
    mut all: Vec<Series>,
    own: &Table,
    top: &Table,
    origin: &Origin,
    settings: &Settings,
) -> Result<Vec<Series>> {
    let get = |key| own.get(key).or(top.get(key));
    let mut lists = Vec::new();
    for axis in AXES {
        lists.extend(
            get(axis.name)
                .map(|value| values(axis, value))
                .transpose()?
                .map(|values| (axis, values)),
        );
    }
    if lists
        .iter()
        .map(|list| list.1.len())
        .fold(1, usize::saturating_mul)
        > MAX_LIST
    {
        return Err(own.error(format!(
            "`mu`, `strength` and the scales make more than {MAX_LIST} combinations; shorten a list"
        )));
    }

    for series in &mut all {
        let takes = series
            .detector
            .map(|name| settings.detectors[&name].takes)
            .unwrap_or_default();
        if takes.labels || (series.method.needs_labels() && origin.is_planted()) {
            series.mu = Some(Fraction::ZERO);
        }
        if takes.strength || (own.get("prior").is_some() && series.takes_pseudo_counts()) {
            series.strength = Some(Strength::default());
        }
    }
    // The axes of a series's options vary in the order of those.
    lists.order_by_key(|(axis, _)| Options::KEYS.iter().position(|key| key.name == axis.name));
    for (axis, values) in lists {
        let vary = |series: Series| match (axis.applies)(series) {
            true => {
                // `learned` is also run without noisy labels, as the baseline of those with them.
                let baseline =
                    (axis.name == "mu" && series.method == Method::Learned).then_some(series);
                baseline
                    .into_iter()
                    .chain(values.iter().flat_map(|value| axis.set(series, value)))
                    .collect()
            }
            false => vec![series],
        };
        all = all.into_iter().flat_map(vary).collect();
    }
    Ok(all)
}

/// The values that a key lists for an axis.
fn values(axis: &Axis, value: &Value) -> Result<Vec<String>> {
    if axis.name == "mu" {
        return Ok(fractions(value)?.iter().map(Fraction::to_string).collect());
    }
    let checked = |item: &Value| {
        let text = if (axis.kind)() == Kind::Number {
            item.parse()?
        } else {
            text_of(item, (axis.kind)())?
        };
        let series = axis.set(Series::new(Method::Standard), &text);
        Ok(
            (axis.get)(&series.map_err(|problem| item.error(format!("is wrong: {problem}")))?)
                .unwrap_or(axis.usual.into()),
        )
    };
    items(value, checked)
}

/// Refuses a setting in `table` that none of the series has, which `governed_by` gives for its key.
pub(super) fn refuse_unused(
    table: &Table,
    top: &Table,
    governed_by: impl Fn(&str) -> Vec<Series>,
) -> Result<()> {
    let narrowed = is_narrowed(table, "methods") || is_narrowed(top, "methods");
    for axis in AXES {
        let Some(value) = table.get(axis.name) else {
            continue;
        };
        let excused = narrowed && !value.is_from_command_line();
        let governed = governed_by(axis.name);
        // A key for all methods that every network replaces has always been let pass.
        let is_replaced = governed.is_empty() && (axis.applies)(Series::new(Method::Standard));
        if !excused && !is_replaced && !governed.into_iter().any(axis.applies) {
            let users = axis.users;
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
