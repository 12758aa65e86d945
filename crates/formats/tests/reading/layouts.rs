//! One known network, in thousands of layouts whose names are in no vocabulary of ours. Each must be read rightly, or
//! else get a message whose advice leads to the network. Run it with `--nocapture` for the shares.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use priormap_formats::{Input, ReadOptions};
use priormap_network::keys::Keyed;
use priormap_subsample::stream;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, RngExt};

use crate::read_with;

const NODES: usize = 36;
const LAYOUTS: u64 = 3000;

/// Four groups of nine. Most weights are small, as counts are.
static KNOWN: LazyLock<Vec<(usize, usize, u32)>> = LazyLock::new(|| {
    let rng = &mut stream(1, &[]);
    let pairs = Vec::from_iter((0..NODES).flat_map(|a| (a + 1..NODES).map(move |b| (a, b))));
    let link = |(a, b): (usize, usize)| {
        let weight = 1 + (0..).take_while(|_| rng.random_bool(0.7)).count() as u32;
        (b == a + 1 || rng.random_bool(if a % 4 == b % 4 { 0.55 } else { 0.04 }))
            .then_some((a, b, weight))
    };
    pairs.into_iter().filter_map(link).collect()
});

fn word(rng: &mut impl Rng) -> String {
    let syllables = [
        "zu", "mek", "ori", "fal", "qui", "bex", "nol", "tav", "ish", "gru", "pel", "yat",
    ];
    (0..4).map(|_| *syllables.choose(rng).unwrap()).collect()
}

/// A wave, two nodes and a weight.
type Observed = (usize, usize, usize, u32);

struct Layout {
    kind: String,
    names: Vec<String>,
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

/// A column that says nothing of the network, with its kind.
fn bystander(rows: usize, rng: &mut impl Rng) -> (&'static str, Vec<String>) {
    let (kind, words) = (rng.random_range(0..9), [(); 3].map(|()| word(rng)));
    let cell = |row: usize| match kind {
        0 => format!(
            "2021-{:02}-{:02}",
            rng.random_range(1..=12),
            rng.random_range(1..=28)
        ),
        1 => (1_600_000_000 + rng.random_range(0..9_000_000)).to_string(),
        2 => (1 + row).to_string(),
        3 => rng.random_range(400_000..900_000).to_string(),
        4 => format!("e{}", 7 * row),
        5 => format!(
            "{:.2e}",
            rng.random_range(1.0..5.0) / 10_u64.pow(rng.random_range(2..12)) as f64
        ),
        6 => format!("{:.4}", rng.random_range(0.0001..0.05)),
        7 => words.choose(rng).unwrap().clone(),
        _ => format!("{}_{}", word(rng), words[0]),
    };
    let kinds = [
        "dates",
        "seconds",
        "row numbers",
        "serials",
        "ids",
        "tiny p",
        "cut p",
        "evidence",
        "notes",
    ];
    (kinds[kind], (0..rows).map(cell).collect())
}

/// A row for each link, for each link in each of three waves, or for each observation.
fn link_list(names: Vec<String>, rng: &mut impl Rng) -> Layout {
    let form = *["links", "links", "waves", "contacts"].choose(rng).unwrap();
    let mut links = Vec::new();
    for &(a, b, weight) in KNOWN.iter() {
        let (a, b) = if rng.random_bool(0.3) { (b, a) } else { (a, b) };
        let mut parts = [0; 3];
        (0..weight).for_each(|_| parts[rng.random_range(0..3)] += 1);
        match form {
            "links" => links.push((0, a, b, weight)),
            "waves" => links.extend(
                (0..3)
                    .map(|wave| (wave, a, b, parts[wave]))
                    .filter(|link| link.3 > 0),
            ),
            _ => links.extend((0..3).flat_map(|wave| vec![(wave, a, b, 1); parts[wave] as usize])),
        }
    }
    links.sort_unstable();
    if form != "contacts" && rng.random_bool(0.4) {
        links.shuffle(rng);
    }
    let column = |cell: &dyn Fn(&Observed) -> String| Vec::from_iter(links.iter().map(cell));
    let mut columns = vec![
        ("end", column(&|link| names[link.1].clone())),
        ("end", column(&|link| names[link.2].clone())),
    ];
    columns.extend((form != "contacts").then(|| ("weight", column(&|link| link.3.to_string()))));
    let waves = [
        ["1", "2", "3"],
        ["2019", "2020", "2021"],
        ["dry", "wet", "cold"],
    ]
    .choose(rng)
    .unwrap();
    columns.extend((form != "links").then(|| ("wave", column(&|link| waves[link.0].into()))));
    for _ in 0..rng.random_range(0..=3) {
        columns.push(bystander(links.len(), rng));
    }
    if rng.random_bool(0.7) {
        columns.shuffle(rng);
    }
    Layout {
        kind: Vec::from_iter(columns.iter().map(|column| column.0)).join(", "),
        header: columns.iter().map(|_| word(rng)).collect(),
        rows: (0..links.len())
            .map(|row| columns.iter().map(|column| column.1[row].clone()).collect())
            .collect(),
        names,
    }
}

/// Whole or half, perhaps with more columns that describe the rows.
fn matrix(names: Vec<String>, rng: &mut impl Rng) -> Layout {
    let weights = BTreeMap::from_iter(KNOWN.iter().map(|&(a, b, weight)| ((a, b), weight)));
    let half = *[None, Some(true), Some(false)].choose(rng).unwrap();
    let blank = *["", "0", "NA"].choose(rng).unwrap();
    let (mut before, extra) = (vec![names.clone()], rng.random_range(0..3));
    before.extend((0..extra).map(|_| Vec::from_iter((0..NODES).map(|_| word(rng)))));
    before.shuffle(rng);
    let cell = |a: usize, b: usize| match half {
        Some(upper) if upper != (a < b) => blank.into(),
        _ => weights.get(&(a.min(b), a.max(b))).unwrap_or(&0).to_string(),
    };
    let row = |a: usize| {
        before
            .iter()
            .map(|column| column[a].clone())
            .chain((0..NODES).map(|b| cell(a, b)))
            .collect()
    };
    Layout {
        kind: format!("a matrix, upper half {half:?} of {blank:?}, {extra} more"),
        header: before
            .iter()
            .map(|_| word(rng))
            .chain(names.iter().cloned())
            .collect(),
        rows: (0..NODES).map(row).collect(),
        names,
    }
}

fn draw(seed: u64) -> (Layout, String) {
    let rng = &mut stream(seed, &[&"layout"]);
    let (style, is_matrix) = (rng.random_range(0..4), rng.random_bool(0.1));
    let name = |node: usize| match style {
        0 => (node + 1).to_string(),
        1 => (1000 + 17 * node).to_string(),
        2 => format!("G{node:03}"),
        _ => format!("{}{node}", word(rng)),
    };
    let names = (0..NODES).map(name).collect();
    let mut layout = if is_matrix {
        matrix(names, rng)
    } else {
        link_list(names, rng)
    };
    let mark = *[",", "\t", ";", " "][..4 - usize::from(is_matrix)]
        .choose(rng)
        .unwrap();
    let start = *[Some(""), Some(""), Some("#"), Some("# "), None][..if is_matrix { 1 } else { 5 }]
        .choose(rng)
        .unwrap();
    layout.kind += &format!("; names of style {style}, header {start:?}, split by {mark:?}");
    let header = start.map(|start| format!("{start}{}\n", layout.header.join(mark)));
    let text = header
        .into_iter()
        .chain(layout.rows.iter().map(|row| row.join(mark) + "\n"))
        .collect();
    (layout, text)
}

fn is_right(input: &Input, names: &[String]) -> bool {
    let place = |node: usize| {
        names
            .iter()
            .position(|name| *name == input.dataset.names[node])
    };
    let links = input.dataset.network.links().iter().map(|link| {
        let (a, b) = (place(link.ends().0)?, place(link.ends().1)?);
        Some((a.min(b), a.max(b), link.weight as u32))
    });
    let mut links: Vec<_> = links.collect::<Option<_>>().unwrap_or_default();
    links.sort_unstable();
    input.dataset.names.len() == NODES && links == *KNOWN
}

/// What comes of reading a text: whether it is right, whether it is refused, and the messages.
fn outcome(text: &str, names: &[String], options: &ReadOptions) -> (bool, bool, Vec<String>) {
    let marked = |key: &str, value: Option<&str>| {
        value.map_or(key.into(), |value| format!("«{key}={value}»"))
    };
    match read_with(text, None, options) {
        Ok(input) => (
            is_right(&input, names),
            false,
            input.notes(marked)[1].clone(),
        ),
        Err(error) => (false, true, vec![error.marked.spelt(marked)]),
    }
}

/// Whether a user who picks the right one of the remedies that the messages spell out gets there within `steps`.
fn advice_works(text: &str, names: &[String], options: &ReadOptions, steps: u32) -> bool {
    let (is_right, _, messages) = outcome(text, names, options);
    let all = messages.concat().replace("», «", "&");
    let mut remedies = all
        .split('«')
        .skip(1)
        .map(|rest| rest.split('»').next().unwrap());
    let works = |remedy: &str| {
        let mut options = options.clone();
        for (key, value) in remedy
            .split('&')
            .filter_map(|option| option.split_once('='))
        {
            (ReadOptions::key(key).unwrap().set)(&mut options, value).unwrap();
        }
        advice_works(text, names, &options, steps - 1)
    };
    is_right || (steps > 0 && remedies.any(works))
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn slow_no_layout_is_misread_in_silence_and_all_advice_works() {
    let first = std::env::var("PRIORMAP_FIRST_LAYOUT").map_or(0, |first| first.parse().unwrap());
    let (mut shares, mut faults) = (BTreeMap::<_, u32>::new(), Vec::new());
    for seed in first..first + LAYOUTS {
        let (layout, text) = draw(seed);
        let usual = ReadOptions::default();
        let (is_right, is_refused, messages) = outcome(&text, &layout.names, &usual);
        let fate = match (is_right, messages.is_empty()) {
            (true, true) => "right",
            (true, false) => "right, with a warning",
            (false, true) => "MISREAD IN SILENCE",
            _ if !advice_works(&text, &layout.names, &usual, 3) => "ADVICE FAILS",
            _ if is_refused => "refused, and the advice works",
            _ => "warned, and the advice works",
        };
        *shares.entry(fate).or_default() += 1;
        if fate.starts_with(char::is_uppercase) {
            faults.push(format!("{seed} {fate}: {}: {messages:?}", layout.kind));
        }
    }
    println!("{shares:#?}");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
