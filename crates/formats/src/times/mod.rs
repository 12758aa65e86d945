//! Times in layer names, file names and columns: their spellings, their order, and their windows.

mod spelling;
mod spells;
mod window;

use std::str::FromStr;

use chrono::format::StrftimeItems;
use priormap_network::sort::Sort;

pub(crate) use self::spelling::is_date;
use self::spelling::{Reading, SPELLINGS, number};
pub use self::spells::Spell;
pub(crate) use self::spells::{MAX_LAYERS, too_many};
pub use self::window::Window;
pub(crate) use self::window::unix_unit;
use crate::error::quote;

/// The place of a time that cannot be read, and what to do.
pub(crate) type Unreadable = (usize, String);

/// How times are written: `s`, `ms`, `us` or `ns` for Unix times; `dmy`, `mdy` or `ymd` for the order of a date's parts;
/// a `strftime` format such as `%d/%m/%Y %H:%M`; or `none` for names that are no times.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TimeFormat(String);

/// The units of Unix time, each with how many make a second.
const UNIX_UNITS: [(&str, f64); 4] = [("s", 1.0), ("ms", 1e3), ("us", 1e6), ("ns", 1e9)];

impl FromStr for TimeFormat {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let is_named = ["none", "dmy", "mdy", "ymd"].contains(&text)
            || UNIX_UNITS.iter().any(|unit| unit.0 == text);
        match is_named || (text.contains('%') && StrftimeItems::new(text).parse().is_ok()) {
            true => Ok(Self(text.into())),
            false => Err(format!(
                "{text:?} is no format of times; give s, ms, us, ns, dmy, mdy, ymd, none, or one such as %d/%m/%Y"
            )),
        }
    }
}

priormap_network::setting!(
    TimeFormat,
    priormap_network::keys::Kind::Text,
    str::parse,
    |format: &Self| Some(format.0.clone())
);

impl TimeFormat {
    /// The readings of these times in a format, or in every usual spelling.
    fn readings(format: Option<&Self>, texts: &[&str]) -> Vec<Result<Reading, usize>> {
        let name = format.map(|format| format.0.as_str());
        match (name, UNIX_UNITS.iter().find(|unit| Some(unit.0) == name)) {
            (_, Some(unit)) => vec![Reading::of_unix_times(texts, unit.1)],
            (Some(pattern), _) if pattern.contains('%') => vec![Reading::of_format(texts, pattern)],
            _ => {
                let spellings = SPELLINGS
                    .iter()
                    .filter(|spelling| name.is_none_or(|name| name == spelling.order));
                spellings
                    .map(|spelling| spelling.read(texts, name.is_some()))
                    .collect()
            }
        }
    }
}

/// What all readings of the times agree on, by a `key` that tells which differences matter.
///
/// If none fits, the error has the place where the best one failed. If they disagree, it has a question.
fn settle<K: PartialEq>(
    readings: Vec<Result<Reading, usize>>,
    key: impl Fn(&Reading) -> Vec<K>,
    texts: &[&str],
) -> Result<Result<Reading, usize>, Unreadable> {
    let furthest = readings
        .iter()
        .filter_map(|reading| reading.as_ref().err().copied())
        .max();
    let mut fitting = readings.into_iter().flatten();
    let Some(first) = fitting.next() else {
        return Ok(Err(furthest.unwrap_or(0)));
    };
    for other in fitting {
        if let Some(place) = key(&first)
            .iter()
            .zip(key(&other))
            .position(|(own, other)| *own != other)
        {
            let [one, another] = [&first, &other]
                .map(|reading| format!("{} (⟨time_format={}⟩)", reading.day(place), reading.order));
            return Err((
                place,
                format!(
                    "the time {} may be {one} or {another}; give the one that is meant",
                    quote(texts[place])
                ),
            ));
        }
    }
    Ok(Ok(first))
}

fn unreadable(place: usize, texts: &[&str], format: Option<&TimeFormat>) -> Unreadable {
    let remedy = match format {
        Some(format) => format!("as {}; correct it, or ⟨time_format⟩", quote(&format.0)),
        None => "as the others are; give all times as numbers, or all as dates of one spelling, or give ⟨time_format⟩".into(),
    };
    (
        place,
        format!("the time {} cannot be read {remedy}", quote(texts[place])),
    )
}

/// The values that order some names.
pub(crate) struct Order {
    pub(crate) values: Vec<f64>,
    /// Whether they have no year, so that their order is only that of the calendar.
    pub(crate) is_cyclic: bool,
}

/// The order of names that are numbers or times, or differ only in one, as `wave 2` and `wave 10` do.
pub(crate) fn order_of(
    names: &[&str],
    format: Option<&TimeFormat>,
) -> Result<Option<Order>, Unreadable> {
    if names.is_empty() || format.is_some_and(|format| format.0 == "none") {
        return Ok(None);
    }
    let ranks = |reading: &Reading| {
        let (values, mut places) = (reading.instants(), Vec::from_iter(0..names.len()));
        places.order_by(|&a, &b| values[a].total_cmp(&values[b]));
        places
    };
    let mut furthest = 0;
    for [start, end] in affixes(names) {
        let Some(texts) = names
            .iter()
            .map(|name| name.strip_prefix(start)?.strip_suffix(end))
            .collect::<Option<Vec<_>>>()
        else {
            continue;
        };
        match settle(TimeFormat::readings(format, &texts), ranks, &texts)? {
            Ok(reading) => {
                return Ok(Some(Order {
                    values: reading.instants(),
                    is_cyclic: !reading.has_years,
                }));
            }
            Err(place) => furthest = furthest.max(place),
        }
        let values = texts
            .iter()
            .map(|text| number(text).or_else(|| season(text)))
            .collect();
        if let (None, Some(values)) = (format, values) {
            return Ok(Some(Order {
                values,
                is_cyclic: false,
            }));
        }
    }
    format.map_or(Ok(None), |_| Err(unreadable(furthest, names, format)))
}

/// The first year of a season such as `2019/20` or `2019–2020`.
fn season(text: &str) -> Option<f64> {
    let (first, second) = text.split_once(['/', '-', '–', '_'])?;
    let (year, next) = (
        first.parse::<u32>().ok().filter(|_| first.len() == 4)?,
        second.parse::<u32>().ok()?,
    );
    (next == year + 1 || next == (year + 1) % 100).then_some(year.into())
}

/// What may stand before and after the time in each name: nothing, all but digits, common words, or all that is common.
fn affixes<'a>(names: &[&'a str]) -> [[&'a str; 2]; 4] {
    let first = names[0];
    let cuts = || (0..=first.len()).filter(|&at| first.is_char_boundary(at));
    let stem = cuts()
        .map(|at| &first[..at])
        .take_while(|stem| names.iter().all(|name| name.starts_with(stem)))
        .last()
        .unwrap_or("");
    let tail = cuts()
        .rev()
        .map(|at| &first[at..])
        .take_while(|tail| names.iter().all(|name| name.ends_with(tail)))
        .last()
        .unwrap_or("");
    let is_other = |c: char| !c.is_ascii_digit();
    let start = &first[..first.len() - first.trim_start_matches(is_other).len()];
    let end = &first[first.trim_end_matches(is_other).len()..];
    [
        ["", ""],
        [start, end],
        [
            stem.trim_end_matches(char::is_alphanumeric),
            tail.trim_start_matches(char::is_alphanumeric),
        ],
        [stem.trim_end_matches(|c: char| c.is_ascii_digit()), end],
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the names, which are given in reverse, are put in order.
    fn orders(names: &str, format: Option<&str>) -> Result<bool, String> {
        let (names, format) = (
            Vec::from_iter(names.rsplit('|')),
            format.map(|format| format.parse().unwrap()),
        );
        let order = order_of(&names, format.as_ref()).map_err(|error| error.1)?;
        Ok(order.is_some_and(|order| order.values.is_sorted_by(|a, b| a > b)))
    }

    #[test]
    fn names_are_ordered_by_the_time_in_which_they_differ() {
        for names in [
            "-1|2.5|10",
            "2020.25|2020.5|2020.75",
            "2020.09|2020.1|2020.11",
            "book1-edges|book10-edges",
            "h5n1 week 2|h5n1 week 21",
            "net-1970-01-02|net-1970-01-03",
            "09.2020|10.2020|01.2021",
            "2020.9|2020.10|2021.1",
            "2020Q4|2021Q1",
            "Q4 2020|Q1 2021",
            "2020-W52|2020-W53|2021-W01",
            "1999/00|2019/20|2020/21",
            "2011-12|2012-13",
            "Nov 2020|December 2020|Jan 2021",
            "net_Jun-2020_edges|net_Jul-2020_edges|net_Jan-2021_edges",
            "Jan|Feb|Apr",
            "Monday|Tuesday|Friday",
            "9:30|10:00",
            "28.11.2020|01.02.2021",
            "12/28/2020|1/2/2021",
            "01/01/2020|01/02/2020|01/03/2020",
            "calls_28-11-2020|calls_01-02-2021",
            "2021-03-09T23:00+09:00|2021-03-09T12:00-05:00",
        ] {
            assert_eq!(orders(names, None), Ok(true), "{names}");
        }
        for names in ["like1|like2|dislike", "é1|è2", "May|Work"] {
            assert_eq!(orders(names, None), Ok(false), "{names}");
        }
    }

    #[test]
    fn a_format_settles_what_the_values_do_not() {
        let names = "02/01/2020|01/02/2020";
        assert!(orders(names, None).unwrap_err().contains("time_format=dmy"));
        for (format, is_ordered) in [
            ("dmy", true),
            ("%d/%m/%Y", true),
            ("mdy", false),
            ("none", false),
        ] {
            assert_eq!(orders(names, Some(format)), Ok(is_ordered), "{format}");
        }
        assert!(
            orders(names, Some("%Y"))
                .unwrap_err()
                .contains("cannot be read")
        );
        assert!(
            ["", "seconds", "%Q"]
                .iter()
                .all(|format| format.parse::<TimeFormat>().is_err())
        );
    }
}
