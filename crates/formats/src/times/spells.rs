//! Assignment of times, and of spells between two times, to layers.

use std::ops::Range;

use priormap_network::sort::Sort;

use super::window::Scale;
use super::{Unreadable, order_of, unreadable};
use crate::LayerOptions;
use crate::error::quote;
use crate::missing::may_be_missing;

/// More layers than this are nearly always times that were meant to be cut into windows.
pub(crate) const MAX_LAYERS: usize = 1000;

pub(crate) fn too_many(count: usize, options: &LayerOptions) -> String {
    let remedy = match options.window {
        Some(_) => {
            "give a longer ⟨window⟩; if the times are not seconds, give ⟨time_format⟩ or a plain number"
        }
        None => {
            "if they are times, cut them with ⟨window⟩, as in ⟨window=1d⟩, and else check ⟨layer_column⟩"
        }
    };
    format!("has {count} layers, and the limit is {MAX_LAYERS}; {remedy}")
}

/// When a link is present: at a time, in a layer, or between two times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Spell<T> {
    /// At this time, or in this layer.
    At(T),
    /// From a start to an end, both included. One that is `None` is open.
    Between(Option<T>, Option<T>),
    /// The same, without the end.
    Before(Option<T>, T),
}

impl<T: Copy> Spell<T> {
    fn ends(self) -> [Option<T>; 2] {
        match self {
            Self::At(time) => [Some(time); 2],
            Self::Between(start, end) => [start, end],
            Self::Before(start, end) => [start, Some(end)],
        }
    }
}

/// The layers' names, and the range of those that each spell is in.
type Cut = (Vec<String>, Vec<Range<usize>>);

impl LayerOptions {
    /// A number for each time. Where only their identity matters, that is their place.
    fn values_of(&self, texts: &[&str], are_spans: bool) -> Result<(Vec<f64>, Scale), Unreadable> {
        let format = self.time_format.as_ref();
        // Among times, a word for "missing" is no layer.
        let present = Vec::from_iter(texts.iter().copied().filter(|text| !may_be_missing(text)));
        let are_times = || self.window.is_some() || !matches!(order_of(&present, None), Ok(None));
        if let Some(gap) = texts
            .iter()
            .position(|text| text.is_empty() || (may_be_missing(text) && are_times()))
        {
            let word = Some(texts[gap])
                .filter(|word| !word.is_empty())
                .map(|word| format!(", as {} stands for a missing one", quote(word)));
            return Err((
                gap,
                format!(
                    "this link has no layer{}; give it one, or remove it",
                    word.unwrap_or_default()
                ),
            ));
        }
        Ok(match &self.window {
            Some(window) => window.read(texts, format)?,

            None => match order_of(texts, format)? {
                Some(order) if are_spans => (order.values, Scale::Numbers),
                None if are_spans => return Err((
                    0,
                    "the starts and ends cannot be read; give ⟨time_format⟩, or ⟨end_column=none⟩"
                        .into(),
                )),
                _ => (
                    Vec::from_iter((0..texts.len()).map(|place| place as f64)),
                    Scale::Numbers,
                ),
            },
        })
    }

    /// The layers' names, and the range of those that each spell is in. A spell has the places of its ends among the `times`.
    ///
    /// Without a window, each time at which a spell starts is a layer.
    ///
    /// # Errors
    /// With the place of the spell that is at fault, if one is, and what to do.
    pub fn cut(
        &self,
        times: &[String],
        spells: &[Spell<usize>],
    ) -> Result<Cut, (Option<usize>, String)> {
        let texts = Vec::from_iter(times.iter().map(String::as_str));
        let at_spell = |(time, problem): Unreadable| {
            (
                spells
                    .iter()
                    .position(|spell| spell.ends().contains(&Some(time))),
                problem,
            )
        };
        let format = self.time_format.as_ref();
        let are_spans = spells.iter().any(|spell| !matches!(spell, Spell::At(_)));
        if self.window.is_none() && !are_spans && texts.len() > MAX_LAYERS {
            return Err((None, too_many(texts.len(), self)));
        }
        let (values, scale) = self.values_of(&texts, are_spans).map_err(at_spell)?;
        let key = |time: usize, is_excluded: bool| match &self.window {
            Some(window) => window.index(values[time], scale, f64::from(u8::from(is_excluded))),
            None if is_excluded => values[time].next_down(),
            None => values[time],
        };
        let mut bounds = Vec::with_capacity(spells.len());
        for (place, spell) in spells.iter().enumerate() {
            let [start, end] = spell.ends();
            if let Some((start, end)) = start
                .zip(end)
                .filter(|&(start, end)| values[start] > values[end])
            {
                let [start, end] = [texts[start], texts[end]].map(quote);
                return Err((
                    Some(place),
                    format!(
                        "this link ends at {end}, before its start at {start}; correct it, or give ⟨end_column=none⟩"
                    ),
                ));
            }
            let own = [
                start.map_or(f64::NEG_INFINITY, |time| key(time, false)),
                end.map_or(f64::INFINITY, |time| {
                    key(time, matches!(spell, Spell::Before(..)))
                }),
            ];
            if own.iter().any(|key| key.is_nan()) {
                return Err((
                    Some(place),
                    unreadable(start.or(end).unwrap_or(0), &texts, format).1,
                ));
            }
            bounds.push(own);
        }
        let mut layers: Vec<(f64, Option<usize>)> = match self.window {
            Some(_) => windows_among(&bounds, are_spans)
                .map_err(|count| (None, too_many(count, self)))?
                .map(|index| (index, None))
                .collect(),
            None => spells
                .iter()
                .filter_map(|spell| spell.ends()[0])
                .map(|time| (values[time], Some(time)))
                .collect(),
        };
        layers.order_by(|a, b| a.0.total_cmp(&b.0));
        layers.dedup_by(|a, b| a.0 == b.0);
        if layers.len() > MAX_LAYERS {
            return Err((None, too_many(layers.len(), self)));
        }
        let name = |&(index, time): &(f64, Option<usize>)| {
            time.map(|time| times[time].clone())
                .or_else(|| self.window.as_ref()?.name(index, scale))
        };
        let names = layers.iter().map(name).collect::<Option<_>>().ok_or((
            None,
            "has a time that is out of the calendar's range; check ⟨time_format⟩".into(),
        ))?;
        let range = |&[start, end]: &[f64; 2]| {
            layers.partition_point(|layer| layer.0 < start)
                ..layers.partition_point(|layer| layer.0 <= end)
        };
        Ok((names, bounds.iter().map(range).collect()))
    }
}

/// The windows that may have links: those of the times, or among spans all from the first to the last. Fails with too high a count.
fn windows_among(bounds: &[[f64; 2]], are_spans: bool) -> Result<impl Iterator<Item = f64>, usize> {
    let finite = bounds
        .iter()
        .flatten()
        .copied()
        .filter(|index| index.is_finite());
    let mut all = Vec::from_iter(finite);
    let [first, last] = [f64::min, f64::max].map(|pick| all.iter().copied().fold(f64::NAN, pick));
    let count = (last - first + 1.0) as usize;
    match are_spans {
        true if count > MAX_LAYERS => return Err(count),
        true => all = Vec::from_iter((0..count).map(|step| first + step as f64)),
        false => {}
    }
    Ok(all.into_iter())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Window;

    fn options(window: &str, format: &str) -> LayerOptions {
        LayerOptions {
            window: window.parse().ok(),
            time_format: format.parse().ok(),
            ..LayerOptions::default()
        }
    }

    /// Each spell's layers. A spell is a time, `start..end`, or `start..<end`.
    fn cut(options: &LayerOptions, spells: &str) -> String {
        let mut times = crate::names::Names::default();
        let mut time = |text: &str| (!text.is_empty()).then(|| times.node(text) as usize);
        let spells = Vec::from_iter(spells.split('|').map(|spell| match spell.split_once("..") {
            None => Spell::At(time(spell).unwrap()),
            Some((start, end)) if end.starts_with('<') => {
                Spell::Before(time(start), time(&end[1..]).unwrap())
            }
            Some((start, end)) => Spell::Between(time(start), time(end)),
        }));
        options.cut(&times.list, &spells).map_or_else(
            |(place, _)| format!("refuses {}", place.unwrap_or(0)),
            |(names, ranges)| {
                Vec::from_iter(ranges.into_iter().map(|range| names[range].join(" "))).join("|")
            },
        )
    }

    #[test]
    fn times_fall_into_the_windows_of_the_clock_and_the_calendar() {
        for (window, times, expected) in [
            ("2h", "7199|7200|-1", "0|7200|-7200"),
            ("0.1", "0.3|0.29", "0.3|0.2"),
            ("5", "1982|1987", "1980|1985"),
            (
                "1d",
                "2024-02-29 23:59|2024-03-01T00:30+01:00|2024-03-01T00:00:00.5Z",
                "2024-02-29|2024-03-01|2024-03-01",
            ),
            (
                "1y",
                "2021-01-01T00:00:00+01:00|2020-12-31T23:00-05:00",
                "2021|2020",
            ),
            (
                "1h",
                "2021-03-09T15:30+01:00|2021-03-09T14:30Z",
                "2021-03-09T14:00:00|2021-03-09T14:00:00",
            ),
            ("2h", "2021-03-09T15:59:59", "2021-03-09T14:00:00"),
            ("1w", "2021-03-07|2021-03-08", "2021-03-01|2021-03-08"),
            ("1w", "20210307|20210308", "2021-03-01|2021-03-08"),
            ("1w", "1615161599|1615161600", "1614556800|1615161600"),
            ("1w", "604799|604800", "0|604800"),
            ("1d", "1615161599999|1615161600000", "2021-03-07|2021-03-08"),
            ("1d", "1615161600000000000", "2021-03-08"),
            ("1000", "1615161600999", "1615161600000"),
            ("1h", "200101|201012", "198000|198000"),
            (
                "3mo",
                "2021-03-31|2021-04|1969-12-31",
                "2021-01|2021-04|1969-10",
            ),
            ("1mo", "1614556799|1614556800", "2021-02|2021-03"),
            ("1y", "202012|202101", "2020|2021"),
            ("10y", "1989|1990", "1980|1990"),
            ("1y", "03/04/2021", "2021"),
            ("1d", "03/04/2021", "refuses 0"),
            ("1d", "2021-03-09|2021-02-30", "refuses 1"),
            ("1d", "5|2021-03-09", "refuses 1"),
            ("1d", "09-03-21", "refuses 0"),
            ("1d", "5|NaN", "refuses 1"),
            ("1y", "5|1e300", "refuses 1"),
            ("7", "2021-03-09", "refuses 0"),
            ("", "2019|NA|2020", "refuses 1"),
            ("", "EU|NA", "EU|NA"),
        ] {
            assert_eq!(
                cut(&options(window, ""), times),
                expected,
                "{window} {times}"
            );
        }
        for window in ["", "0", "-1d", "1m", "0.5mo", "inf", "h"] {
            assert!(window.parse::<Window>().is_err(), "{window}");
        }
    }

    #[test]
    fn every_usual_spelling_gives_the_same_hour() {
        let spellings = "2021-03-19T14:30|2021-03-19 14:30:05|2021-03-19T14:30:05.250Z|2021-03-19 14:30:05+01:00|2021-03-19 14:30:05 +0100|\
            2021-03-19 14:30:05 UTC|2021-03-19 14:30:05+01|2021/03/19 14:30|2021.03.19 14:30|19/03/2021 14:30|3/19/2021 2:30 PM|\
            3/19/21 14:30|03/19/2021 02:30:05 pm|19.03.2021 14:30|19.03.21, 14:30|19-03-2021 14:30|19-Mar-2021 14:30|19-Mar-21 14:30|\
            19 March 2021 14:30|March 19th, 2021 at 2:30 PM|Fri, 19 Mar 2021 14:30:05 -0800 (PST)|Fri Mar 19 14:30:05 +0000 2021|\
            Fri Mar 19 14:30:05 2021|19/Mar/2021:14:30:05 +0100|19MAR2021:14:30:05|20210319T143005Z|20210319143005|202103191430|\
            2021-W11-5T14:30|1616164205000|1616164205000000";
        for time in spellings.split('|') {
            assert_eq!(
                cut(&options("1h", ""), time),
                "2021-03-19T14:00:00",
                "{time}"
            );
        }
        for (format, time) in [
            ("s", "1616164205"),
            ("ms", "1616164205000"),
            ("ymd", "21/03/19 14:30"),
            ("%Hh%M %j %Y", "14h30 078 2021"),
        ] {
            assert_eq!(
                cut(&options("1h", format), time),
                "2021-03-19T14:00:00",
                "{time}"
            );
        }
    }

    #[test]
    fn a_spell_is_in_every_window_that_it_spans() {
        for (window, spells, expected) in [
            (
                "1mo",
                "2020-01-31..2020-03-01|2020-02-01..2020-02-02",
                "2020-01 2020-02 2020-03|2020-02",
            ),
            ("1mo", "2020-01-31..<2020-03-01", "2020-01 2020-02"),
            ("10", "..5|15..|0..<20|29", "0|10 20|0 10|20"),
            ("", "2001..2003|2002..2002|2005..", "2001 2002|2002|2005"),
            ("1", "1..2|5..4", "refuses 1"),
            ("1d", "2020-01-01..9999-12-31", "refuses 0"),
        ] {
            assert_eq!(
                cut(&options(window, ""), spells),
                expected,
                "{window} {spells}"
            );
        }
    }
}
