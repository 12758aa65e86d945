//! The table `[figures]` of a config.

use priormap_text::FormatError;
use priormap_text::settings::{Table, Value};

use crate::{DetectorName, Look, Series, Width};

type Result<T> = std::result::Result<T, FormatError>;

impl Look {
    /// This look, with the changes of a config's `[figures]`.
    ///
    /// # Errors
    /// If a key is unknown or out of range.
    #[doc(hidden)]
    pub fn changed_by(mut self, config: &Table, detectors: &[DetectorName]) -> Result<Self> {
        let Some(table) = config.optional("figures", Value::table)? else {
            return Ok(self);
        };
        table.allow(&["width", "names", "colours", "x", "curves"])?;
        let axes = Vec::from_iter(Self::axes().into_iter().map(|key| (key, key)));
        self.x = table
            .optional("x", |value| value.choice(&axes))?
            .map(String::from)
            .or(self.x);
        if let Some(curves) = table.get("curves") {
            let name =
                |value: &Value| check_method(value.text()?, value, detectors).map(String::from);
            self.curves = curves.list().iter().map(name).collect::<Result<_>>()?;
        }
        self.width = table.optional("width", width)?.or(self.width);
        for (key, value) in of_methods(table, "names", detectors)? {
            self.names.insert(key.into(), value.text()?.into());
        }
        for (key, value) in of_methods(table, "colours", detectors)? {
            self.colours.insert(key.into(), colour(value)?);
        }
        Ok(self)
    }
}

/// The entries of a table whose keys are methods, or series as legends name them.
fn of_methods<'a>(
    table: &'a Table,
    name: &str,
    detectors: &[DetectorName],
) -> Result<Vec<(&'a str, &'a Value)>> {
    let checked = |(key, value)| Ok((check_method(key, value, detectors)?, value));
    table
        .optional(name, Value::table)?
        .into_iter()
        .flat_map(Table::entries)
        .map(checked)
        .collect()
}

fn check_method<'a>(name: &'a str, value: &Value, detectors: &[DetectorName]) -> Result<&'a str> {
    let method = Series::named(name.split(',').next().unwrap_or(name), detectors);
    method
        .map(|_| name)
        .map_err(|problem| value.error(format!("is wrong: {problem}")))
}

fn width(value: &Value) -> Result<f64> {
    let width = Width::new(value.number()?).map(Width::get);
    width.ok_or_else(|| value.error(format!("must be {}", Width::RANGE)))
}

fn colour(value: &Value) -> Result<[u8; 3]> {
    let digits = value
        .text()?
        .strip_prefix('#')
        .filter(|digits| digits.len() == 6 && !digits.starts_with('+'));
    let number = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
    let [_, colour @ ..] = number
        .ok_or_else(|| value.error("must be a colour such as \"#0072b2\""))?
        .to_be_bytes();
    Ok(colour)
}
