//! Lists of values in a config.

use priormap_network::Fraction;
use priormap_network::sort::Sort;
use priormap_text::FormatError;
use priormap_text::settings::Value;

type Result<T> = std::result::Result<T, FormatError>;

/// Enough for every r from 0 to 1 in steps of 0.001.
pub(super) const MAX_LIST: usize = 1001;

/// Numbers and `{ from, to, step }` ranges, in ascending order.
pub(super) fn fractions(value: &Value) -> Result<Vec<Fraction>> {
    let mut all = Vec::new();
    for item in value.list() {
        let Ok(range) = item.table() else {
            all.push(item.parse()?);
            continue;
        };
        range.allow(&["from", "to", "step"])?;
        let get = |key| range.require(key)?.parse::<Fraction>();
        if get("step")? == Fraction::ZERO {
            return Err(range
                .require("step")?
                .error("must be at least 0.000000001, as fractions have nine decimals"));
        }
        let steps = get("from")?.steps_to(get("to")?, get("step")?);
        if !(1..=MAX_LIST).contains(&steps.len()) {
            return Err(item.error(format!(
                "must have from 1 to {MAX_LIST} values, not {}; check `from`, `to` and `step`",
                steps.len()
            )));
        }
        all.extend(steps);
    }
    all.order();
    distinct(value, all)
}

/// Any numbers and ranges, as text in ascending order. `read` takes an item that is no range.
pub(super) fn numbers(
    value: &Value,
    read: impl Fn(&Value) -> Result<String>,
) -> Result<Vec<String>> {
    let mut all = Vec::new();
    for item in value.list() {
        let Ok(range) = item.table() else {
            all.push((item.number()?, read(item)?));
            continue;
        };
        range.allow(&["from", "to", "step"])?;
        let get = |key| range.require(key)?.number();
        let (from, step) = (get("from")?, get("step")?);
        // 10⁻⁹ of a step, and 12 digits, leave out what rounding adds.
        let steps = ((get("to")? - from) / step + 1e-9).floor();
        if step <= 0.0 || !(0.0..MAX_LIST as f64).contains(&steps) {
            return Err(item.error(format!(
                "must have from 1 to {MAX_LIST} rising values; check `from`, `to` and `step`"
            )));
        }
        let values = (0..=steps as u32).filter_map(|count| {
            format!("{:.11e}", from + f64::from(count) * step)
                .parse::<f64>()
                .ok()
        });
        all.extend(values.map(|value| (value, value.to_string())));
    }
    all.order_by(|a, b| a.0.total_cmp(&b.0));
    distinct(value, all.into_iter().map(|(_, text)| text).collect())
}

/// A list's items as `read` takes them, without repeats.
pub(super) fn items<T: Ord + Clone>(
    value: &Value,
    read: impl Fn(&Value) -> Result<T>,
) -> Result<Vec<T>> {
    distinct(value, value.list().iter().map(read).collect::<Result<_>>()?)
}

fn distinct<T: Ord + Clone>(value: &Value, mut items: Vec<T>) -> Result<Vec<T>> {
    let mut seen = std::collections::BTreeSet::new();
    items.retain(|item| seen.insert(item.clone()));
    if (1..=MAX_LIST).contains(&items.len()) {
        Ok(items)
    } else {
        Err(value.error(format!("must have from 1 to {MAX_LIST} values")))
    }
}
