//! The format of multinet (Magnani, Rossi and Vega 2021): sections under `#`, with a row for each actor and each edge.

use priormap_network::Direction;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Element, Graph, TAKES, direction_if};
use super::reader::{Job, Likeness, Reader};
use crate::Delimiter;
use crate::draft::Draft;
use crate::error::Result;
use crate::names::Names;
use crate::table::{Row, Rows, plain};

pub(super) const READER: Reader = Reader {
    title: "multinet's format",
    extensions: &["mpx"],
    takes: TAKES,
    recognise,
    read,
};

fn recognise(job: &Job) -> Likeness {
    let headings = [
        "#TYPE",
        "#LAYERS",
        "#ACTORS",
        "#ACTOR ATTRIBUTES",
        "#EDGE ATTRIBUTES",
        "#VERSION",
        "#VERTICES",
        "#VERTEX ATTRIBUTES",
        "#NODE ATTRIBUTES",
    ];
    let mut lines = job
        .lines()
        .map(|(_, line)| line)
        .filter(|line| !line.is_empty() && !line.starts_with("--"));
    let first = lines.next().unwrap_or("");
    Likeness::at_least_possible(
        headings.iter().any(|heading| first.starts_with(heading))
            && lines.any(|line| line == "#EDGES"),
    )
}

#[derive(Default)]
struct Parser {
    graph: Graph,
    actors: Names,
    /// Whether an edge has a layer for each end.
    is_multilayer: bool,
    directions: FxHashMap<String, Direction>,
    /// The layers that are declared without `LOOPS`.
    loopless: FxHashSet<String>,
    /// The first loop in one of those, and the first missing value of an edge.
    doubts: [Option<usize>; 2],
    actor_keys: Vec<usize>,
    /// Each attribute of the edges, with the one layer that has it, if not all do.
    edge_keys: Vec<(Option<String>, usize)>,
    /// The format lists an undirected edge once or twice, to the same effect.
    seen: FxHashSet<([u32; 2], String)>,
    couplings: usize,
}

fn read(job: &Job) -> Result<Draft> {
    let mut rows = Rows::new(job.source, Delimiter::COMMA);
    rows.hashtags = true;
    let (mut parser, mut row, mut section) =
        (Parser::default(), Row::default(), String::from("edges"));
    while rows.read(&mut row)? {
        let (first, width) = (row.text(0), row.width());
        let says = |word: &str| row.texts().skip(1).any(|text| plain(text) == word);
        if first.starts_with("--") {
            continue;
        } else if first.starts_with('#') && width == 1 {
            section = plain(first);
        }
        match section.as_str() {
            _ if section.starts_with("type") => {
                parser.is_multilayer |= plain(first).ends_with("multilayer")
            }
            _ if first.starts_with('#') && width == 1 => {}
            "layers"
                if first == row.text(1)
                    || ["directed", "undirected", "loops"].contains(&&*plain(row.text(1))) =>
            {
                parser
                    .directions
                    .insert(first.into(), direction_if(says("directed")));
                parser
                    .loopless
                    .extend((!says("loops")).then(|| first.into()));
            }
            "vertices" | "nodes" => _ = parser.actor(first, row.at),
            "actorattributes" => parser.actor_keys.push(parser.graph.nodes.key(first)),
            "edgeattributes" if width >= 2 && (width < 4 || first == row.text(1)) => {
                let key = parser.graph.edges.key(row.text(width - 2));
                parser
                    .edge_keys
                    .push(((width > 2).then(|| first.into()), key));
            }
            "actors" => {
                let actor = parser.actor(first, row.at) as usize;
                let values = parser.actor_keys.iter().zip(row.texts().skip(1));
                parser.graph.nodes.list[actor].attributes =
                    values.map(|(&key, value)| (key, value.into())).collect();
            }
            "edges"
                if row
                    .cells()
                    .take(3 + usize::from(parser.is_multilayer))
                    .filter(|cell| !cell.is_empty())
                    .count()
                    < 3 + usize::from(parser.is_multilayer) =>
            {
                return Err(job
                    .source
                    .error_at(row.at, "the row is short; give two actors and their layer"));
            }
            "edges" => parser.edge(&row),
            _ => {}
        }
    }
    let mut draft = parser.graph.into_draft(job, READER.title)?;
    let doubts = [
        "this loop is left out, as its layer is not declared with LOOPS",
        "NA is a missing value; an edge without a weight weighs 1",
    ];
    for (at, doubt) in parser
        .doubts
        .into_iter()
        .zip(doubts)
        .filter_map(|(at, doubt)| Some((at?, doubt)))
    {
        draft.warn(job.source.error_at(at, doubt));
    }
    draft.note_couplings(job.source, parser.couplings);
    Ok(draft)
}

impl Parser {
    fn actor(&mut self, name: &str, at: usize) -> u32 {
        let actor = self.actors.node(name);
        if actor as usize == self.graph.nodes.list.len() {
            self.graph.nodes.list.push(Element {
                at,
                ends: [Some(name.into()), None],
                ..Element::default()
            });
        }
        actor
    }

    fn edge(&mut self, row: &Row) {
        let (other, layer) = if self.is_multilayer { (2, 3) } else { (1, 2) };
        if self.is_multilayer && row.text(1) != row.text(layer) {
            self.couplings += 1;
            return;
        }
        let (values, layer) = (row.texts().skip(layer + 1), row.text(layer));
        let direction = self
            .directions
            .get(layer)
            .copied()
            .unwrap_or(Direction::Undirected);
        let ends =
            direction.canonical([0, other].map(|column| self.actor(row.text(column), row.at)));
        if ends[0] == ends[1] && self.loopless.contains(layer) {
            self.doubts[0].get_or_insert(row.at);
            return;
        } else if values.clone().any(|value| value == "NA") {
            self.doubts[1].get_or_insert(row.at);
        }
        if !self.seen.insert((ends, layer.into())) {
            return;
        }
        // The values of a layer's own attributes come first.
        let keys = [Some(layer), None].into_iter().flat_map(|scope| {
            self.edge_keys
                .iter()
                .filter(move |key| key.0.as_deref() == scope)
        });
        let mut attributes = Vec::from_iter(
            keys.zip(values)
                .filter(|(_, value)| *value != "NA")
                .map(|(key, value)| (key.1, value.into())),
        );
        attributes.push((self.graph.edges.key("layer"), layer.into()));
        let ends = [0, other].map(|column| Some(row.text(column).into()));
        self.graph.edges.list.push(Element {
            at: row.at,
            ends,
            direction: Some(direction),
            attributes,
            ..Element::default()
        });
    }
}
