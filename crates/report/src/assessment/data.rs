//! The network and its partitions, packed for the page's script. `page/data.js` describes each field.

use priormap_network::{Dataset, Direction, Labels, Network};
use priormap_plot::network_map;
use serde_json::{Value, json};

use super::ranked::{Ranked, attributes};

/// Of more links than this, the page has the heaviest. They take about three bytes each.
const MAX_LINKS: usize = 1_500_000;

/// `network` has no self-links.
pub(super) fn packed(
    scales: &[(&str, &Ranked)],
    network: &Network,
    places: Option<&[(f64, f64)]>,
) -> Value {
    let dataset: &Dataset = scales[0].1.dataset;
    let mut is_kept = vec![network.links().len() <= MAX_LINKS; network.links().len()];
    if network.links().len() > MAX_LINKS {
        network_map::heaviest(network, MAX_LINKS)
            .into_iter()
            .for_each(|link| is_kept[link] = true);
    }
    let kept = Vec::from_iter((0..is_kept.len()).filter(|&link| is_kept[link]));
    let (mut counts, mut gaps, mut last) =
        (vec![0u32; network.node_count()], Vec::new(), (u32::MAX, 0));
    for link in kept.iter().map(|&link| network.links()[link]) {
        counts[link.source as usize] += 1;
        let before = if link.source == last.0 {
            last.1
        } else {
            link.source
        };
        gaps.push(i64::from(link.target) - i64::from(before));
        last = (link.source, link.target);
    }
    let drawn = network_map::heaviest(network, places.map_or(0, |_| network_map::MAX_LINKS));
    let thousandths = |&(x, y): &(f64, f64)| [x, y].map(|share| (10_000.0 * share).round() / 10.0);
    let sides = dataset.types.as_ref().map(|types| {
        let nodes = || 0..network.node_count();
        let names = [0, 1].map(|side| nodes().find(|&node| types.side(node) == side).map(|node| types.name_of(node)));
        json!({ "title": "side", "names": names, "of": Vec::from_iter(nodes().map(|node| types.side(node) + 1)) })
    });
    let [palette, shades] = network_map::colours();
    json!({
        "names": dataset.names,
        "scales": Vec::from_iter(scales.iter().map(|(name, ranked)| scale(name, ranked))),
        "attributes": Vec::from_iter(attributes(dataset).iter().map(|(title, labels)| attribute(title, labels))),
        "sides": sides,
        "places": places.map(|places| Vec::from_iter(places.iter().flat_map(thousandths))),
        "counts": counts,
        "gaps": gaps,
        "isDirected": network.direction() == Direction::Directed,
        "drawn": Vec::from_iter(drawn.iter().flat_map(|link| kept.binary_search(link))),
        "hasAllLinks": kept.len() == network.links().len(),
        "palette": palette,
        "shades": shades,
    })
}

/// Rounded down, as in the tables.
fn percent(support: Option<f64>) -> Option<u8> {
    support.map(|support| (100.0 * support + 1e-9) as u8)
}

fn scale(name: &str, ranked: &Ranked) -> Value {
    let nodes = || 0..ranked.dataset.names.len();
    let last = ranked.modules().last().map_or(0, |module| module.0);
    let modules = || {
        ranked.ranking.modules()[..last]
            .iter()
            .map(|module| &module.1)
    };
    let stands_apart =
        |members: &Vec<usize>| ranked.finding.stands_apart(ranked.module_of(members));
    json!({
        "name": name,
        "noun": ranked.nouns()[0],
        "module": Vec::from_iter(nodes().map(|node| ranked.rank_of(node).unwrap_or(0))),
        "support": Vec::from_iter(nodes().map(|node| percent(ranked.node_support(node)))),
        "otherwise": Vec::from_iter(nodes().map(|node| ranked.otherwise(node).filter(|_| ranked.has_low_support(node)).unwrap_or(0))),
        "leaders": Vec::from_iter(modules().map(|members| members[0])),
        "leading": ranked.leading_nodes(),
        "isSupported": Vec::from_iter(modules().map(|members| ranked.finding.supports(ranked.module_of(members)))),
        "standsApart": ranked.finding.borders.as_ref().map(|_| Vec::from_iter(modules().map(stands_apart))),
        "moduleSupport": Vec::from_iter(modules().map(|members| percent(ranked.module_support(members)))),
    })
}

fn attribute(title: &str, labels: &Labels) -> Value {
    let mut names = vec![""; labels.count()];
    let mut of = Vec::new();
    for (node, label) in labels.of_nodes().iter().enumerate() {
        of.push(label.map_or(0, |label| label + 1));
        if let Some((label, name)) = label.zip(labels.name_of(node)) {
            names[label as usize] = name;
        }
    }
    json!({ "title": title, "names": names, "of": of })
}
