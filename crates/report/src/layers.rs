//! The page and the tables of a network in layers.

use std::collections::BTreeMap;

use priormap_formats::Layered;
use priormap_formats::write::{cell, or_empty, states};
use priormap_layers::{Event, Happening, Move, Options, Order, State, Study};
use priormap_plot::alluvial::{Alluvial, MAX_MODULES, css_colour};
use priormap_plot::in_points;
use priormap_sweep::Width;
use priormap_text::Criterion;
use priormap_text::message::floor;
use serde_json::{Value, json};

use crate::assessment::mark_of_page;
use crate::page::{Block, Page, figure_file_names, row};
use crate::{methods, script, sections};

const MEMBERSHIP: &str = "node,layer,module,support\n";
const EVENTS: &str = "layer,kind,from_modules,to_modules\n";
const MOVES: &str = "node,from_layer,to_layer,from_module,to_module,support,part_of\n";

/// The files that are not named after the network, each with a text that it will contain.
pub fn expected_layers_files(arguments: &[String]) -> [(String, Vec<String>); 4] {
    let files = [
        ("membership.csv", MEMBERSHIP.into()),
        ("moves.csv", MOVES.into()),
        ("report.html", mark_of_page(arguments)),
        ("methods.md", methods::METHODS_HEADING.into()),
    ];
    files.map(|(name, mark)| (name.into(), vec![mark]))
}

/// The page lists 200 moves, and as many events.
const MOST_LISTED: usize = 200;

const ABOUT: &str = "Each split holds out 20% of the node pairs, in all layers at once, or in co-occurrence data 20% of the \
    events or cliques. Modules are fitted to the rest and scored by \
    their held-out log-likelihood gain over a null model with the node strengths of each layer. A change requires both z-tests to \
    pass. Support is the fraction of resamples in which a node is recovered in its module; a move counts from a support of 0.75.";

const SCRIPTS: [&str; 3] = [
    include_str!("../page/dom.js"),
    include_str!("../page/search.js"),
    include_str!("../page/alluvial.js"),
];

/// `report.html`, its figure, the tables, and Infomap's files, which start with `name`. `arguments` are those that made it.
pub fn layers_files(
    name: &str,
    layered: &Layered,
    study: &Study,
    options: &Options,
    width: Option<Width>,
    arguments: &[String],
) -> Vec<(String, Vec<u8>)> {
    let node = |state: &State| cell(&layered.input.dataset.names[state.node]);
    let layer = |state: &State| cell(&layered.names[state.layer]);
    let member = |state: &State| {
        format!(
            "{},{},{},{}\n",
            node(state),
            layer(state),
            state.module,
            or_empty(state.support)
        )
    };
    let moved = |own: &Move| {
        let (from, to, support) = (&own.from, &own.to, own.support);
        let part_of = or_empty(own.part_of.map(Happening::name));
        format!(
            "{},{},{},{},{},{support},{part_of}\n",
            node(to),
            layer(from),
            layer(to),
            from.module,
            to.module
        )
    };
    let event = |own: &Event| {
        let [from, to] = [&own.from, &own.to]
            .map(|modules| Vec::from_iter(modules.iter().map(usize::to_string)).join(" "));
        format!(
            "{},{},{from},{to}\n",
            cell(&layered.names[own.layer]),
            own.kind.name()
        )
    };
    let [clu, tree] = states(
        layered,
        study
            .states
            .iter()
            .map(|state| ([state.node, state.layer, state.module], state.flow)),
    );
    let methods = methods::of_layers(name, layered, study, options);
    let mut texts = vec![
        (
            "membership.csv".into(),
            MEMBERSHIP.to_owned() + &String::from_iter(study.states.iter().map(member)),
        ),
        (
            "moves.csv".into(),
            MOVES.to_owned() + &String::from_iter(study.moves.iter().map(moved)),
        ),
        (
            "events.csv".into(),
            EVENTS.to_owned() + &String::from_iter(study.events.iter().map(event)),
        ),
        ("methods.md".into(), methods.markdown()),
        (format!("{name}_states.clu"), clu),
        (format!("{name}_states.tree"), tree),
    ];
    let mut page = page(name, layered, study, methods, width, arguments);
    let beside = texts
        .iter()
        .map(|file| file.0.clone())
        .chain(figure_file_names("alluvial"));
    page.blocks.extend([
        Block::Heading("Files".into()),
        Block::Links(beside.collect()),
    ]);
    if layered.labels() != layered.names {
        page.blocks.push(Block::Paragraph(
            "The files name each window by its start in seconds.".into(),
        ));
    }
    texts.push(("report.html".into(), page.html()));
    let texts = texts.into_iter().map(|(name, text)| (name, text.into()));
    texts.chain(page.figure_files()).collect()
}

fn alluvial(study: &Study) -> Alluvial {
    Alluvial::new(
        study
            .states
            .iter()
            .map(|state| [state.node, state.layer, state.module]),
    )
}

/// The diagram's shapes, for another program to draw.
pub fn alluvial_json(study: &Study) -> String {
    let Alluvial {
        blocks, ribbons, ..
    } = alluvial(study);
    json!({
        "blocks": Vec::from_iter(blocks.iter().map(|own| json!([own.layer, own.module, own.top, own.height]))),
        "ribbons": Vec::from_iter(ribbons.iter().map(|own| json!([own.layer, own.modules, own.tops, own.height]))),
        "colours": Vec::from_iter((0..=MAX_MODULES).map(css_colour)),
    })
    .to_string()
}

fn page(
    name: &str,
    layered: &Layered,
    study: &Study,
    methods: Page,
    width: Option<Width>,
    arguments: &[String],
) -> Page {
    let (layers, input, mut diagram) = (&layered.labels(), &layered.input, alluvial(study));
    diagram.width = in_points(width.map(Width::get));
    let mut caption = String::from(
        "Alluvial diagram. Columns are layers and blocks are modules, with height proportional to their number of active nodes. \
         Ribbons follow nodes to the next layer, and are darker where they change module.",
    );
    caption.extend(
        (study.changed).then_some(" All changes are drawn, including those with low support."),
    );
    caption.extend((study.order == Order::Unordered).then_some(" The layers are unordered."));
    if study.modules > MAX_MODULES {
        caption += &format!(" Beyond the {MAX_MODULES} largest, the modules are one grey block.");
    }
    let mut blocks = vec![Block::Callout(study.lead(layers))];
    blocks.push(Block::Paragraph(format!(
        "Model: {}.",
        study.model(&input.dataset.network)
    )));
    blocks.extend(sections::warnings(&input.warnings));
    blocks.push(Block::Markup(format!(
        "<style>\n{}</style>\n{}",
        include_str!("../page/controls.css"),
        include_str!("../page/alluvial.html")
    )));
    blocks.push(Block::Figure {
        name: "alluvial".into(),
        figure: diagram.figure(layers),
        caption,
    });
    let script = script::with_data(&SCRIPTS, &packed(layered, study, &diagram));
    blocks.push(Block::Markup(format!("</section>\n{script}")));

    let happenings = study.happenings(layers, &input.dataset.names);
    if !happenings.is_empty() {
        blocks.extend([
            Block::Heading("Events".into()),
            Block::List(happenings.clone()),
        ]);
    }
    let events = Vec::from_iter(
        study
            .events
            .iter()
            .take(MOST_LISTED)
            .map(|event| study.event(event, layers)),
    );
    if events.iter().any(|event| !happenings.contains(event)) {
        blocks.push(Block::Fold(
            listing(study.events.len(), "events"),
            vec![Block::List(events)],
        ));
    }
    blocks.extend([
        Block::Heading("Modules".into()),
        Block::Table(study.module_rows(layers, &input.dataset.names, MAX_MODULES)),
    ]);
    blocks.extend(
        (!study.moves.is_empty()).then(|| moves(&input.dataset.names, layers, &study.moves)),
    );
    blocks.extend([
        Block::Heading("Tests".into()),
        Block::Table(Criterion::table(&study.criteria())),
        Block::Paragraph(ABOUT.into()),
        Block::Fold(methods::FOLD.into(), methods.blocks),
    ]);
    blocks.extend([
        Block::Heading("Input".into()),
        Block::List(input.understood.clone()),
    ]);
    blocks.extend((!arguments.is_empty()).then(|| sections::command(arguments)));
    Page {
        title: format!("The layers of {name}"),
        blocks,
    }
}

fn moves(nodes: &[String], layers: &[String], moves: &[Move]) -> Block {
    let row = |own: &Move| {
        let Move { from, to, .. } = own;
        let (node, layer) = (&nodes[to.node], &layers[to.layer]);
        (
            to.node,
            row![
                node,
                floor(own.support),
                layer,
                from.module,
                to.module,
                or_empty(own.part_of.map(Happening::name))
            ],
        )
    };
    let table = Block::Choices {
        of: "node",
        header: row![
            "Node",
            "Support",
            "Layer",
            "From module",
            "To module",
            "Part of"
        ],
        rows: moves.iter().take(MOST_LISTED).map(row).collect(),
    };
    Block::Fold(listing(moves.len(), "moves"), vec![table])
}

/// The title of a list of the moves or the events.
fn listing(count: usize, what: &str) -> String {
    match count {
        ..=MOST_LISTED => format!("All {what}"),
        _ => format!("The first {MOST_LISTED} of the {count} {what} in {what}.csv"),
    }
}

/// `page/alluvial.js` describes each field.
fn packed(layered: &Layered, study: &Study, diagram: &Alluvial) -> Value {
    let names = &layered.input.dataset.names;
    let (mut states, mut moved) = (vec![Vec::new(); names.len()], vec![Vec::new(); names.len()]);
    for state in &study.states {
        let percent = state
            .support
            .map_or(-1, |support| (100.0 * support + 1e-9) as i64);
        states[state.node].extend([state.layer as i64, state.module as i64, percent]);
    }
    study
        .moves
        .iter()
        .for_each(|own| moved[own.to.node].push(own.to.layer));
    let blocks = diagram.blocks.iter().map(|block| {
        let [(x, top), (_, bottom)] =
            [block.top, block.top + block.height].map(|share| diagram.point(block.layer, share));
        (
            format!("{} {}", block.layer, block.module),
            [x, top, bottom].map(|length| (10.0 * length).round() / 10.0),
        )
    });
    json!({
        "names": names, "layers": layered.labels(), "states": states, "moved": moved,
        "blocks": BTreeMap::from_iter(blocks), "blockWidth": diagram.widths()[1], "drawn": MAX_MODULES,
    })
}
