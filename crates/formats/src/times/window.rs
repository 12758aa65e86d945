//! Binning of times into windows.

use std::ops::RangeInclusive;
use std::str::FromStr;

use chrono::{DateTime, Datelike};

use super::spelling::{Reading, number};
use super::{TimeFormat, UNIX_UNITS, Unreadable, settle, unreadable};
use crate::error::quote;

/// Unix times from 1985 to 2040, in seconds.
const UNIX_SECONDS: RangeInclusive<f64> = 4.7e8..=2.2e9;

/// How many of the unit make a second, if this is a Unix time of our age.
pub(crate) fn unix_unit(text: &str) -> Option<f64> {
    let time = number(text)?;
    UNIX_UNITS
        .iter()
        .map(|unit| unit.1)
        .find(|unit| UNIX_SECONDS.contains(&(time / unit)))
}

const DAY: f64 = 86_400.0;
const WEEK: f64 = 7.0 * DAY;

/// 5 January 1970, the first Monday of Unix time.
const MONDAY: f64 = 4.0 * DAY;

/// A time that is less than 10⁻⁹ of a window before its start is there by rounding, as 0.3 is with windows of 0.1.
const ROUNDING: f64 = 1e-9;

/// Each unit, with its seconds.
const UNITS: [(&str, f64); 5] = [
    ("s", 1.0),
    ("min", 60.0),
    ("h", 3600.0),
    ("d", DAY),
    ("w", WEEK),
];

/// The length of a layer in time, such as `2h`, `1d`, `1w`, `1mo`, `1y` or a plain number.
#[derive(Clone, Debug, PartialEq)]
pub struct Window {
    text: String,
    length: Length,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Length {
    /// In whatever unit the times have.
    Plain(f64),
    Seconds(f64),
    Months(i32),
}

impl FromStr for Window {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = text.trim_end_matches(char::is_alphabetic);
        let count = number
            .trim()
            .parse()
            .ok()
            .filter(|&count: &f64| count > 0.0 && count.is_finite());
        let months = |each: f64| {
            count
                .map(|count| count * each)
                .filter(|months| months.fract() == 0.0 && *months < 1e6)
        };
        let length = match &text[number.len()..] {
            "" => count.map(Length::Plain),
            "mo" => months(1.0).map(|months| Length::Months(months as i32)),
            "y" => months(12.0).map(|months| Length::Months(months as i32)),
            unit => count
                .zip(UNITS.iter().find(|known| known.0 == unit))
                .map(|(count, unit)| Length::Seconds(count * unit.1)),
        };
        let unknown = || {
            format!(
                "{text:?} is no length of time; give one such as 30s, 15min, 2h, 1d, 1w, 1mo or 1y, or a number above 0"
            )
        };
        Ok(Self {
            text: text.into(),
            length: length.ok_or_else(unknown)?,
        })
    }
}

priormap_network::setting!(
    Window,
    priormap_network::keys::Kind::Text,
    str::parse,
    |window: &Self| Some(window.text.clone())
);

/// What some times are counted in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scale {
    Numbers,
    /// Seconds that fall in our age. Their weeks are the calendar's, and their windows are named by numbers.
    UnixSeconds,
    Dates,
}

impl Window {
    /// For each time, the start of its window, as a number if the times are numbers and else as a date.
    ///
    /// Windows are counted from time 0, so that days start at midnight. Among dates and Unix times, weeks start on Monday.
    ///
    /// # Errors
    /// With the place of a time that cannot be read, and what to do.
    pub fn starts(&self, times: &[String]) -> Result<Vec<String>, (usize, String)> {
        let texts = Vec::from_iter(times.iter().map(String::as_str));
        let (values, scale) = self.read(&texts, None)?;
        let start = |(place, time)| {
            self.name(self.index(time, scale, 0.0), scale)
                .ok_or_else(|| unreadable(place, &texts, None))
        };
        values.into_iter().enumerate().map(start).collect()
    }

    /// A date counts on its own clock, so that it is in its local day. Hours on several clocks are compared in UTC.
    fn clock_times(&self, reading: &Reading) -> Vec<f64> {
        let has_zones = reading
            .times
            .iter()
            .any(|time| time.1 != reading.times[0].1);
        match self.length {
            Length::Seconds(length) if length < DAY && has_zones => reading.instants(),
            _ => reading.times.iter().map(|time| time.0).collect(),
        }
    }

    pub(super) fn read(
        &self,
        texts: &[&str],
        format: Option<&TimeFormat>,
    ) -> Result<(Vec<f64>, Scale), Unreadable> {
        let all = |read: &dyn Fn(&str) -> Option<f64>| -> Result<Vec<f64>, usize> {
            texts
                .iter()
                .enumerate()
                .map(|(place, text)| read(text).ok_or(place))
                .collect()
        };
        let numbers = all(&number);
        let are_digits = |count: usize| {
            texts
                .iter()
                .all(|text| text.len() == count && number(text).is_some())
        };
        let units = all(&unix_unit)
            .ok()
            .filter(|units| units.windows(2).all(|pair| pair[0] == pair[1]));
        let readings = match (
            format,
            self.length,
            units.and_then(|units| units.first().copied()),
        ) {
            (None, Length::Plain(_), _) if numbers.is_ok() => vec![],
            (None, _, Some(1.0)) => return Ok((numbers.unwrap_or_default(), Scale::UnixSeconds)),
            (None, _, Some(unit)) if !are_digits(12) => vec![Reading::of_unix_times(texts, unit)],
            (None, Length::Months(_), _) if are_digits(4) => vec![Reading::of_format(texts, "%Y")],
            (None, Length::Seconds(_), _) if are_digits(6) => vec![],
            _ => TimeFormat::readings(format, texts),
        };
        let windows = |reading: &Reading| {
            Vec::from_iter(
                self.clock_times(reading)
                    .iter()
                    .map(|&time| self.index(time, Scale::Dates, 0.0)),
            )
        };
        match (settle(readings, windows, texts)?, numbers) {
            (Ok(_), _) if matches!(self.length, Length::Plain(_)) && !texts.is_empty() => Err((
                0,
                format!(
                    "the times are dates, so the window needs a unit, as in ⟨window={}d⟩",
                    self.text
                ),
            )),
            (Ok(reading), _) if !reading.has_years => Err((
                0,
                format!(
                    "the time {} has no year, which ⟨window⟩ needs; give whole dates",
                    quote(texts[0])
                ),
            )),
            (Ok(reading), _) => Ok((self.clock_times(&reading), Scale::Dates)),
            (Err(place), _) if format.is_some() => Err(unreadable(place, texts, format)),
            (Err(_), Ok(numbers)) => Ok((numbers, Scale::Numbers)),
            (Err(place), Err(other)) => Err(unreadable(place.max(other), texts, format)),
        }
    }

    fn origin(length: f64, scale: Scale) -> f64 {
        if scale != Scale::Numbers && length % WEEK == 0.0 {
            MONDAY
        } else {
            0.0
        }
    }

    /// The number of a time's window. With `before` at 1, a time on a border is in the window that ends there.
    pub(super) fn index(&self, time: f64, scale: Scale, before: f64) -> f64 {
        match self.length {
            Length::Plain(length) | Length::Seconds(length) => {
                ((time - Self::origin(length, scale)) / length + ROUNDING * (1.0 - 2.0 * before))
                    .floor()
            }
            Length::Months(length) => {
                let day = DateTime::from_timestamp((time - before) as i64, 0)
                    .filter(|day| (0..10_000).contains(&day.year()));
                day.map_or(f64::NAN, |day| {
                    f64::from((12 * day.year() + day.month0() as i32) / length)
                })
            }
        }
    }

    /// For a reader, the windows whose names are seconds: as dates in UTC, or else as the time since 0. Other names stay.
    pub(crate) fn labels(&self, names: &[String]) -> Option<Vec<String>> {
        let starts: Vec<f64> = names
            .iter()
            .map(|name| number(name))
            .collect::<Option<_>>()?;
        let is_whole = |unit: f64| starts.iter().all(|start| start % unit == 0.0);
        let label = |&start: &f64| match self.length {
            Length::Months(_) => None,
            _ if starts.iter().all(|start| UNIX_SECONDS.contains(start)) => {
                let format = [(DAY, "%F"), (60.0, "%F %R")]
                    .into_iter()
                    .find(|format| is_whole(format.0));
                let time = DateTime::from_timestamp_millis((start * 1e3).round() as i64)?;
                Some(
                    time.format(format.map_or("%F %T%.f", |format| format.1))
                        .to_string(),
                )
            }
            Length::Seconds(_) if start >= 0.0 && is_whole(1.0) => Some(elapsed(start)),
            _ => None,
        };
        starts.iter().map(label).collect()
    }

    /// A window is named by its start.
    pub(super) fn name(&self, index: f64, scale: Scale) -> Option<String> {
        let name = match self.length {
            _ if !index.is_finite() => return None,
            Length::Months(length) if length % 12 == 0 => {
                format!("{:04}", index as i32 * length / 12)
            }
            Length::Months(length) => format!(
                "{:04}-{:02}",
                index as i32 * length / 12,
                index as i32 * length % 12 + 1
            ),
            Length::Plain(length) | Length::Seconds(length) => {
                let start = index * length + Self::origin(length, scale);
                let format = match (scale, length % DAY == 0.0) {
                    // 15 digits leave out what rounding has added.
                    (Scale::Numbers | Scale::UnixSeconds, _) => {
                        return Some(number(&format!("{start:.14e}"))?.to_string());
                    }
                    (_, true) => "%F",
                    (_, false) => "%FT%T%.f",
                };
                DateTime::from_timestamp_millis((start * 1e3).round() as i64)?
                    .format(format)
                    .to_string()
            }
        };
        Some(name)
    }
}

/// Whole seconds in days, hours, minutes and seconds, such as "1 d 14 h".
fn elapsed(mut seconds: f64) -> String {
    let mut parts = Vec::new();
    for (name, unit) in UNITS.into_iter().rev().filter(|unit| unit.1 <= DAY) {
        parts.extend((seconds >= unit).then(|| format!("{} {name}", (seconds / unit).floor())));
        seconds %= unit;
    }
    if parts.is_empty() {
        "0 s".into()
    } else {
        parts.join(" ")
    }
}
