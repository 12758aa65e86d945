//! Conventional names of link columns and attributes.
//!
//! A name is compared whole, without case and punctuation, or word by word: `contact_time` and
//! `contactTime` both have the word `time`.

use crate::table::plain;

/// Whole names of the node that a link leaves.
#[rustfmt::skip]
pub(super) const SOURCES: &[&str] = &[
    "source", "from", "src", "sourceid", "sourcenode", "fromnodeid", "fromnode", "fromid", "node1", "nodea",
    "id1", "origin", "sender", "v1", "x1",
];

/// Whole names of the node that it reaches.
#[rustfmt::skip]
pub(super) const TARGETS: &[&str] = &[
    "target", "to", "dst", "dest", "tgt", "trg", "targetid", "targetnode", "tonodeid", "tonode", "toid", "node2",
    "nodeb", "id2", "destination", "receiver", "recipient", "v2", "x2",
];

/// Whole names of its weight, the most likely first.
#[rustfmt::skip]
const WEIGHTS: &[&str] = &[
    "weight", "weights", "w", "value", "count", "freq", "frequency", "strength", "combinedscore", "v3", "x3",
];

/// Whole names of its kind.
#[rustfmt::skip]
pub(super) const RELATIONS: &[&str] = &[
    "sign", "relation", "relationship", "interaction", "predicate", "effect", "polarity", "sentiment", "valence",
    "relationtype", "interactiontype", "edgetype",
];

/// Words for something of which more makes a stronger link.
#[rustfmt::skip]
const AMOUNTS: &[&str] = &[
    "weight", "weights", "wt", "count", "counts", "freq", "frequency", "strength", "score", "rating",
    "similarity", "correlation", "corr", "cor", "flow", "volume", "amount", "intensity", "affinity", "confidence",
    "contacts", "visits", "interactions", "synapses", "trips", "passengers", "n", "num",
];

/// Words for a time.
#[rustfmt::skip]
const TIMES: &[&str] = &[
    "time", "timestamp", "t", "ts", "date", "datetime", "year", "month", "week", "day", "hour", "created",
    "start", "end", "onset", "terminus",
];

/// Words for what tells links apart.
#[rustfmt::skip]
const IDS: &[&str] = &[
    "id", "key", "index", "idx", "suid", "uid", "layer", "label", "type", "order", "row", "pmid", "doi", "isbn",
];

/// Words for something of which less makes a stronger link.
#[rustfmt::skip]
const INVERSES: &[&str] = &[
    "p", "pval", "pvalue", "padj", "q", "qval", "qvalue", "fdr", "evalue", "significance", "distance", "dist",
    "length", "km", "miles", "cost", "rank", "dissimilarity", "metres", "meters", "kilometres", "kilometers",
    "cm", "mm", "feet", "ft", "angstrom", "angstroms",
];

/// Words for a kind of node. Two of them name the two sides of a two-mode network.
#[rustfmt::skip]
const KINDS: &[&str] = &[
    "user", "customer", "person", "student", "author", "actor", "member", "director", "voter", "patient",
    "reviewer", "buyer", "developer", "item", "movie", "film", "product", "paper", "article", "book", "song",
    "track", "artist", "album", "tag", "hashtag", "event", "course", "group", "club", "project", "repo", "page",
    "business", "company", "board", "bill", "document", "doc", "word", "term", "topic", "gene", "disease", "drug",
    "plant", "pollinator", "visitor", "host", "parasite", "site", "species",
];

/// Words for where or in which round something was observed. It is seldom a node if other columns could be.
#[rustfmt::skip]
const SETTINGS: &[&str] = &[
    "site", "plot", "transect", "location", "locality", "habitat", "village", "region", "season", "wave", "round",
    "session", "survey", "sample", "replicate", "batch", "study", "experiment", "treatment", "network", "observer",
];

/// Words for what one node is to another of its own kind.
#[rustfmt::skip]
const ROLES: &[&str] = &[
    "friend", "follow", "parent", "child", "manager", "employee", "boss", "super", "report", "cit", "neighbo",
    "partner", "contact", "ego", "alter", "other", "next", "prev", "start", "end", "head", "tail", "pre", "post",
    "call", "refer", "repl", "mention", "retweet", "related", "linked", "node", "vertex", "pred", "prey", "bait",
];

/// How the words for a hostile or damping relation start.
#[rustfmt::skip]
const NEGATIVES: &[&str] = &[
    "dislik", "distrust", "disesteem", "disagree", "disapprov", "negativ", "inhibit", "repress", "suppress",
    "enem", "foe", "hostil", "hate", "oppos", "against", "antagon", "avoid", "conflict", "rival", "downreg",
];

/// A name's words, in small letters.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut last = ' ';
    for letter in name.chars() {
        if letter.is_uppercase() && last.is_lowercase() {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphabetic() { letter } else { ' ' });
        last = letter;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

fn has_word(name: &str, among: &[&str]) -> bool {
    words(name)
        .iter()
        .any(|word| among.contains(&word.as_str()))
}

pub(super) fn is_time(name: &str) -> bool {
    has_word(name, TIMES) && !has_word(name, AMOUNTS)
}

pub(super) fn is_layer(name: &str) -> bool {
    has_word(name, &["layer"])
}

/// Whether the name is that of a time, or of a round of observation.
pub(super) fn is_occasion(name: &str) -> bool {
    is_time(name)
        || (has_word(name, &["wave", "season", "round", "period", "session"])
            && !has_word(name, AMOUNTS))
}

pub(super) fn is_id(name: &str) -> bool {
    has_word(name, IDS) || name == "#"
}

/// Whether the name is that of an id of links, and not perhaps of nodes.
pub(super) fn is_link_id(name: &str) -> bool {
    let of_links = [
        "edge",
        "link",
        "row",
        "tie",
        "interaction",
        "message",
        "transaction",
        "record",
    ];
    (is_id(name) && has_word(name, &of_links))
        || ["edgeid", "linkid", "eid"].contains(&&*plain(name))
}

/// Whether a column by this name says something of a link, and so holds no nodes.
pub(super) fn is_about_link(name: &str, is_numeric: bool) -> bool {
    let is_relation = RELATIONS.contains(&&*plain(name)) || plain(name) == "type";
    is_time(name) || is_link_id(name) || is_relation || (is_numeric && is_weight(name))
}

pub(super) fn is_setting(name: &str) -> bool {
    has_word(name, SETTINGS)
}

/// Whether the names are one word, numbered from 0 or 1.
pub(super) fn is_series(names: &[&str]) -> bool {
    let stem = names
        .first()
        .map_or("", |name| name.trim_end_matches(['0', '1']));
    let from = |first: usize| {
        (first..)
            .zip(names)
            .all(|(number, name)| *name == format!("{stem}{number}"))
    };
    !stem.is_empty() && (from(0) || from(1))
}

pub(super) fn is_weight(name: &str) -> bool {
    WEIGHTS.contains(&&*plain(name))
        || (has_word(name, AMOUNTS) && !has_word(name, INVERSES) && !is_id(name))
}

/// Whether numbers by this name must not be weights unless the user says so.
pub(super) fn is_never_weight(name: &str) -> bool {
    !is_weight(name) && (is_occasion(name) || is_id(name) || has_word(name, INVERSES))
}

/// The place of the weight among some names: the most likely whole name, or else the only one for an amount.
pub(super) fn weight_among<'a>(
    names: impl Iterator<Item = (usize, &'a str)> + Clone,
    is_numeric: impl Fn(usize) -> bool,
) -> Option<usize> {
    let called = |usual: &&str| names.clone().find(|(_, name)| plain(name) == *usual);
    let whole = WEIGHTS.iter().find_map(called);
    let mut amounts = names
        .clone()
        .filter(|&(place, name)| is_weight(name) && is_numeric(place));
    let only = || amounts.next().filter(|_| amounts.next().is_none());
    whole.or_else(only).map(|(place, _)| place)
}

/// Whether two names are one word with two endings, as `gene1` and `gene2`, or `i` and `j`.
pub(super) fn are_pair(first: &str, second: &str) -> bool {
    let [first, second] = [first, second].map(plain);
    if !first.contains(char::is_alphabetic) {
        return false;
    }
    let endings = [
        ("1", "2"),
        ("0", "1"),
        ("a", "b"),
        ("i", "j"),
        ("u", "v"),
        ("x", "y"),
        ("from", "to"),
        ("source", "target"),
        ("src", "dst"),
        ("subject", "object"),
        ("row", "col"),
        ("row", "column"),
    ];
    endings.iter().any(|(one, other)| {
        first.match_indices(one).take(8).any(|(at, _)| {
            second
                .strip_prefix(&first[..at])
                .and_then(|rest| rest.strip_prefix(other))
                == Some(&first[at + one.len()..])
        })
    })
}

impl crate::LayerOptions {
    /// Whether two columns' names differ only in the words for a start and an end, as `valid_from` and `valid_to` do.
    pub fn are_start_and_end(first: &str, second: &str) -> bool {
        let [first, second] = [first, second].map(plain);
        let words = [
            ("start", "end"),
            ("start", "stop"),
            ("begin", "end"),
            ("onset", "terminus"),
            ("since", "until"),
            ("from", "until"),
            ("from", "to"),
        ];
        first != "from"
            && words.iter().any(|(start, end)| {
                first.contains(start) && first.replacen(start, end, 1) == second
            })
    }
}

/// Whether two names for the ends say that links have a direction. `source` and `target` are used for any link.
pub(super) fn are_directed(first: &str, second: &str) -> bool {
    let roles = [
        ("from", "to"),
        ("orig", "dest"),
        ("sender", "rec"),
        ("export", "import"),
        ("caller", "calle"),
        ("citing", "cited"),
    ];
    let has = |name: &str, start: &str| words(name).iter().any(|word| word.starts_with(start));
    roles
        .iter()
        .any(|(source, target)| has(first, source) && has(second, target))
}

/// What two names differ in: `from` and `to` for `from_county` and `to_county`.
pub(super) fn difference(first: &str, second: &str) -> [Vec<String>; 2] {
    let words = |name: &str| {
        Vec::from_iter(
            name.to_lowercase()
                .split(|c: char| !c.is_alphanumeric())
                .map(String::from),
        )
    };
    let only = |own: &str, other: &str| {
        Vec::from_iter(
            words(own)
                .into_iter()
                .filter(|word| !words(other).contains(word)),
        )
    };
    [only(first, second), only(second, first)]
}

fn kind(name: &str) -> Option<&'static str> {
    let name = plain(name);
    let endings = [
        "", "s", "id", "name", "idx", "index", "no", "number", "code",
    ];
    KINDS.iter().copied().find(|kind| {
        name.strip_prefix(kind)
            .is_some_and(|rest| endings.contains(&rest))
    })
}

/// Whether the name is that of a kind of node, or of the ids of something.
pub(super) fn is_kind(name: &str) -> bool {
    kind(name).is_some() || id_of(name).is_some()
}

/// What a column such as `InvoiceId` has the ids of.
fn id_of(name: &str) -> Option<String> {
    let mut words = words(name);
    words.pop_if(|last| last == "id")?;
    (!words.is_empty()).then(|| words.concat())
}

/// Whether two names are those of different kinds of node, as `user_id` and `movieId`.
pub(super) fn are_two_kinds(first: &str, second: &str) -> bool {
    matches!((kind(first), kind(second)), (Some(first), Some(second)) if first != second)
}

/// Whether two names are those of the ids of different things, for all that our words tell.
pub(super) fn may_be_two_kinds(first: &str, second: &str) -> bool {
    let is_role = |thing: &String| ROLES.iter().any(|role| thing.starts_with(role));
    let things = [first, second].map(|name| id_of(name).filter(|thing| !is_role(thing)));
    let are_ends = SOURCES.contains(&&*plain(first)) || are_pair(first, second);
    matches!(things, [Some(a), Some(b)] if !a.chars().take(3).eq(b.chars().take(3)) && !are_ends)
}

/// Whether a relation by this name works against the usual ones.
pub(super) fn is_negative(name: &str) -> bool {
    let is_word =
        |word: &String| word == "neg" || NEGATIVES.iter().any(|start| word.starts_with(start));
    ["-", "-1", "-1.0", "-|", "--|"].contains(&name) || words(name).iter().any(is_word)
}
