//! The network figure: a static one, and the interactive one that replaces it.

use priormap_detect::{Detection, View};
use priormap_network::{Direction, Network};
use priormap_plot::{matrix, module_map, network_map};

use super::data::packed;
use super::figures::Optional;
use super::ranked::Ranked;
use crate::page::Block;

/// The script's modules, each after those that it imports.
const SCRIPTS: [&str; 10] = [
    include_str!("../../page/dom.js"),
    include_str!("../../page/search.js"),
    include_str!("../../page/data.js"),
    include_str!("../../page/scene.js"),
    include_str!("../../page/camera.js"),
    include_str!("../../page/labels.js"),
    include_str!("../../page/picture.js"),
    include_str!("../../page/panel.js"),
    include_str!("../../page/colours.js"),
    include_str!("../../page/explorer.js"),
];

/// The blocks of the picture, and the further figures that show the same modules. The first scale is the recommended one.
pub(super) fn pictures(scales: &[(&str, &Ranked)], width: f64) -> [Vec<Block>; 2] {
    let ranked = scales[0].1;
    let network = View::Roots.of(&ranked.dataset.network);
    let places = places(&network, &ranked.finding.detection);
    let given = &ranked.dataset.network;
    let arcs = (given.direction() == Direction::Directed).then(|| {
        given.reweighted(|link| link.weight.sqrt() * f64::from(link.source != link.target))
    });
    let drawn = arcs.as_ref().unwrap_or(&network);
    let node = |node| network_map::Node {
        name: ranked.name(node),
        module: ranked.rank_of(node),
        support: ranked.node_support(node).unwrap_or(0.0),
    };
    let nodes: Vec<_> = (0..network.node_count()).map(node).collect();

    let mut figures = Vec::from_iter(
        places
            .as_ref()
            .map(|places| network_figure(ranked, drawn, &nodes, places, width)),
    );
    figures.extend(ranked.has_modules().then(|| module_figure(ranked, width)));
    let further = figures.split_off(figures.len().min(1));
    let mut blocks = vec![Block::Markup("<div id=\"still\">".into())];
    blocks.extend(figures);
    blocks.push(Block::Markup(format!(
        "</div>\n<style>\n{}{}</style>\n{}{}",
        include_str!("../../page/controls.css"),
        include_str!("../../page/explorer.css"),
        include_str!("../../page/explorer.html"),
        crate::script::with_data(&SCRIPTS, &packed(scales, drawn, places.as_deref()))
    )));
    let table = ranked
        .dataset
        .types
        .as_ref()
        .and_then(|types| matrix::figure(&network, types, &nodes, width));
    blocks.extend(table.map(|figure| Block::Figure {
        name: Optional::Matrix.to_string(),
        figure,
        caption: format!(
            "Biadjacency matrix, sorted by {}. Square size increases with link weight.",
            ranked.nouns()[0]
        ),
    }));
    [blocks, further]
}

/// Where each node is drawn, from 0 to 1, unless there are too many. `network` has square-root weights.
pub fn places(network: &Network, found: &Detection) -> Option<Vec<(f64, f64)>> {
    (network.node_count() <= network_map::MAX_NODES).then(|| match found.blocks() {
        Some(_) if found.module_count() > 1 => network_map::ring_of_blocks(found.partition()),
        _ => network_map::places(network, found.partition()),
    })
}

fn network_figure(
    ranked: &Ranked,
    network: &Network,
    nodes: &[network_map::Node],
    places: &[(f64, f64)],
    width: f64,
) -> Block {
    let (types, [noun, _]) = (ranked.dataset.types.as_ref(), ranked.nouns());
    let mut caption = String::from(match ranked.finding.detection.blocks() {
        Some(_) => "Nodes grouped by block. ",
        None => "Force-directed layout. ",
    });
    caption += &if ranked.has_modules() {
        format!("Colour gives the {noun}, and paler nodes have lower support.")
    } else {
        "No significant modules were found.".into()
    };
    caption += " The nodes with the most flow are named.";
    caption.extend(types.map(|_| " Circles and squares are the two node types."));
    let links = network.links().len();
    if links > network_map::MAX_LINKS {
        caption += &format!(
            " Of the {links} links, {} are drawn: each node's heaviest, and the heaviest of the rest.",
            network_map::MAX_LINKS
        );
    }
    Block::Figure {
        name: Optional::Network.to_string(),
        figure: network_map::figure_of(
            noun,
            network,
            nodes,
            places,
            types,
            &ranked.leading_nodes(),
            width,
        ),
        caption,
    }
}

fn module_figure(ranked: &Ranked, width: f64) -> Block {
    let drawn: Vec<_> = ranked
        .modules()
        .take(module_map::most_modules(width))
        .collect();
    let shapes = drawn
        .iter()
        .map(|&(rank, flow, members)| module_map::Module {
            rank,
            flow: flow.visit,
            support: ranked.module_support(members).unwrap_or(0.0),
            leader: ranked.name(members[0]),
        });
    let flows = ranked.finding.detection.flows(&ranked.dataset.network);
    let links = ranked.ranking.links(&flows);
    let count = ranked.finding.solution.modules;
    let which = if count > drawn.len() {
        format!("The {} largest of the {count}", drawn.len())
    } else {
        format!("The {count}")
    };
    Block::Figure {
        name: Optional::Support.to_string(),
        figure: module_map::figure_at(&shapes.collect::<Vec<_>>(), &links, width),
        caption: format!(
            "{which} {}s, and the strongest flows between them.",
            ranked.nouns()[0]
        ),
    }
}
