//! Node name interning, normalisation and natural sort order.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use crate::error::quote;

/// The most nodes in a file.
pub(crate) const MAX_NODES: usize = 20_000_000;

/// Names that are numbers below this are looked up without hashing.
const DIRECT: u64 = 1 << 22;

/// Spreadsheets show numbers from this power of ten on with an exponent, and save them so.
const LEAST_ROUNDED: usize = 11;

/// The number that a name is, if it is written in the one usual way.
#[inline]
pub(crate) fn whole_number(name: &str) -> Option<u64> {
    let digit = |number: u64, byte: u8| {
        byte.is_ascii_digit()
            .then(|| 10 * number + u64::from(byte - b'0'))
    };
    match name.as_bytes() {
        b"0" => Some(0),
        // Nineteen digits cannot overflow.
        [b'1'..=b'9', rest @ ..] if rest.len() < 19 => name.bytes().try_fold(0, digit),
        [b'1'..=b'9', ..] => name.parse().ok(),
        _ => None,
    }
}

/// The whole number that NumPy, pandas or R would write as `1.000e+00`, `1.0` or `1e+05`.
pub(crate) fn float_spelt(name: &str) -> Option<u64> {
    let is_float =
        name.ends_with(".0") || name.contains(".00") || name.contains("e+") || name.contains("E+");
    let value: f64 = (is_float && name.starts_with(|c: char| c.is_ascii_digit()))
        .then(|| name.parse().ok())??;
    (value.fract() == 0.0 && value < 1e15 && !is_rounded(name)).then_some(value as u64)
}

/// Whether a name is a long number of which a spreadsheet has kept only the first digits, as `7.41820E+17`.
pub(crate) fn is_rounded(name: &str) -> bool {
    let Some((digits, exponent)) = name.split_once(['e', 'E']) else {
        return false;
    };
    let is_long =
        |exponent: usize| (LEAST_ROUNDED..30).contains(&exponent) && digits.len() - 2 < exponent;
    digits.find(['.', ',']) == Some(1)
        && digits.replace(',', ".").parse::<f64>().is_ok()
        && exponent.parse().is_ok_and(is_long)
}

/// Whether a name is a whole number with zeros in front.
#[inline]
pub(crate) fn is_padded(name: &str) -> bool {
    name.len() > 1 && name.starts_with('0') && name.bytes().all(|byte| byte.is_ascii_digit())
}

/// The first name with leading zeros whose number is also spelled otherwise, and that spelling.
pub(crate) fn padded_twins(names: &[String]) -> Option<[&str; 2]> {
    fn digits(name: &str) -> &str {
        name.trim_start_matches('0')
    }
    let padded = names.iter().filter(|name| is_padded(name));
    let by_digits: FxHashMap<&str, &str> =
        padded.rev().map(|name| (digits(name), &**name)).collect();
    if by_digits.is_empty() {
        return None;
    }
    names.iter().find_map(|name| {
        let twin = by_digits.get(digits(name)).filter(|&twin| twin != name)?;
        Some([*twin, name])
    })
}

/// Texts that look alike are one name: accents may be composed or not, and spaces unbreakable.
pub(crate) fn identity(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        name.into()
    } else {
        name.nfc()
            .map(|c| if c == '\u{a0}' { ' ' } else { c })
            .collect()
    }
}

/// A warning about the first two names that differ only in case, width, leading zeros or punctuation at the end.
pub(crate) fn look_alikes(names: &[String], what: &str) -> Option<String> {
    let [first, second] = padded_twins(names)
        .or_else(|| spelt_alike(names))?
        .map(quote);
    Some(format!(
        "{first} and {second} were read as two {what}s; if they are one, spell them alike"
    ))
}

fn spelt_alike(names: &[String]) -> Option<[&str; 2]> {
    let mut seen = FxHashMap::default();
    names
        .iter()
        .filter(|name| whole_number(name).is_none())
        .find_map(|name| {
            let bare =
                name.trim_end_matches(|c: char| c == '.' || c.is_whitespace() || c.is_control());
            let earlier = seen.insert(
                bare.nfkc().flat_map(char::to_lowercase).collect::<String>(),
                name,
            )?;
            Some([earlier.as_str(), name])
        })
}

/// The order of nodes: whole numbers by value, then other names by their characters.
pub fn natural_order(a: &str, b: &str) -> Ordering {
    match (whole_number(a), whole_number(b)) {
        (Some(a), Some(b)) => a.cmp(&b),
        (None, None) => identity(a).cmp(&identity(b)),
        (a, b) => a.is_none().cmp(&b.is_none()),
    }
}

/// Names, numbered in the order in which they first came.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    pub(crate) list: Vec<String>,
    /// 1 + the node of each small number.
    direct: Vec<u32>,
    hashed: FxHashMap<String, u32>,
    /// The first names, as long as they count up by one. Those need no table, which spares a wait for memory.
    run: Range<u64>,
}

impl Names {
    pub(crate) fn len(&self) -> usize {
        self.list.len()
    }

    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<u32> {
        match whole_number(name).filter(|&number| number < DIRECT) {
            Some(number) if self.run.contains(&number) => Some((number - self.run.start) as u32),
            Some(number) => self.direct.get(number as usize)?.checked_sub(1),
            None => self.hashed.get(&*identity(name)).copied(),
        }
    }

    /// The node with this name, which is added if it is new.
    #[inline]
    pub(crate) fn node(&mut self, name: &str) -> u32 {
        self.get(name).unwrap_or_else(|| {
            let node = self.list.len() as u32;
            self.list.push(name.into());
            match whole_number(name).filter(|&number| number < DIRECT) {
                Some(number) if node == 0 => self.run = number..number + 1,
                Some(number)
                    if number == self.run.end && u64::from(node) == number - self.run.start =>
                {
                    self.run.end += 1
                }
                Some(number) => {
                    self.direct
                        .resize(self.direct.len().max(number as usize + 1), 0);
                    self.direct[number as usize] = node + 1;
                }
                None => drop(self.hashed.insert(identity(name).into(), node)),
            }
            node
        })
    }
}

impl<S: AsRef<str>> FromIterator<S> for Names {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut all = Self::default();
        for name in names {
            all.node(name.as_ref());
        }
        all
    }
}

/// The names as whole numbers, if all are and some are spelled as floats.
pub(crate) fn respelt(names: &[String]) -> Option<Vec<String>> {
    if names.iter().all(|name| whole_number(name).is_some()) {
        return None;
    }
    names
        .iter()
        .map(|name| {
            whole_number(name)
                .or_else(|| float_spelt(name))
                .map(|number| number.to_string())
        })
        .collect()
}
