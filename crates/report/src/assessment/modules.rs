//! The tables of one scale: modules, contingency with labels, and low-support nodes.

use std::collections::BTreeMap;

use priormap_ami::{Normalizer, ami};
use priormap_assess::Support;
use priormap_network::sort::Sort;
use priormap_network::{Labels, Partition};
use priormap_text::message::{Message, floor};

use super::ranked::{Ranked, attributes};
use crate::page::{Block, row};

/// The page lists this many modules and doubtful nodes. The CSV files have them all.
const LISTED: usize = 200;

/// The table of modules against labels has this many of each.
const CROSSED: [usize; 2] = [40, 20];

const STEERED: &str = " Warning: the prior used the labels, so this does not validate the partition. For an independent check, \
    give ⟨label_column=none⟩, and name that column with ⟨truth_column⟩.";

pub(super) fn tables(scale: &str, ranked: &Ranked, is_shown: bool) -> Vec<Block> {
    let attributes = attributes(ranked.dataset);
    let hidden = if is_shown { "" } else { " hidden" };
    let mut blocks = vec![
        Block::Markup(format!("<div data-scale=\"{scale}\"{hidden}>")),
        Block::Heading(if ranked.finding.borders.is_some() {
            format!("Modules at the {scale} scale")
        } else {
            "Blocks".into()
        }),
        modules(ranked, &attributes),
    ];
    let (count, [noun, _]) = (ranked.finding.solution.modules, ranked.nouns());
    blocks.extend((count > LISTED).then(|| {
        Block::Paragraph(format!(
            "The table lists the {LISTED} of {count} {noun}s with the most flow."
        ))
    }));
    blocks.extend(
        attributes
            .iter()
            .filter(|(_, labels)| {
                ranked
                    .modules()
                    .flat_map(|module| module.2)
                    .any(|&node| labels.of_nodes()[node].is_some())
            })
            .flat_map(|(title, labels)| against(ranked, title, labels)),
    );
    blocks.extend(low_support_nodes(ranked));
    blocks.push(Block::Markup("</div>".into()));
    blocks
}

/// The labels of some nodes, each with how many have it, the most frequent first.
fn tally(labels: &Labels, nodes: impl Iterator<Item = usize>) -> Vec<(&str, usize)> {
    let mut counts = BTreeMap::new();
    nodes
        .filter_map(|node| labels.name_of(node))
        .for_each(|name| *counts.entry(name).or_default() += 1);
    let mut counts = Vec::from_iter(counts);
    counts.order_by_key(|&(_, count)| std::cmp::Reverse(count));
    counts
}

fn modules(ranked: &Ranked, attributes: &[(&str, Labels)]) -> Block {
    let (finding, has_borders) = (ranked.finding, ranked.finding.borders.is_some());
    // What decides comes first, where a phone shows it.
    let mut header = row![
        ranked.nouns()[1],
        "Support",
        "Supported",
        "Top nodes",
        "Nodes",
        "Flow",
        "Low-support nodes"
    ];
    if has_borders {
        header.insert(3, "Stands apart".into());
        header.insert(6, "Openness (limit)".into());
    }
    header.extend(
        attributes
            .iter()
            .map(|(title, _)| format!("Most frequent {title}s")),
    );
    let yes_or_no = |is: bool| if is { "yes" } else { "no" };
    let row = |(rank, flow, members): (usize, &priormap_mapeq::ModuleFlow, &[usize])| {
        let leaders = Vec::from_iter(members.iter().take(3).map(|&node| ranked.name(node)));
        let module = ranked.module_of(members);
        let mut cells = row![
            rank,
            ranked.module_support(members).map_or("–".into(), floor),
            yes_or_no(finding.supports(module)),
            leaders.join(", "),
            members.len(),
            format!("{:.1}%", 100.0 * flow.visit),
            members
                .iter()
                .filter(|&&node| ranked.has_low_support(node))
                .count(),
        ];
        if has_borders {
            cells.insert(3, yes_or_no(finding.stands_apart(module)).into());
            cells.insert(
                6,
                finding
                    .openness(module)
                    .map_or("–".into(), |openness| openness.to_string()),
            );
        }
        for (_, labels) in attributes {
            let commonest = tally(labels, members.iter().copied()).into_iter().take(2);
            cells.push(
                Vec::from_iter(commonest.map(|(name, count)| format!("{name} ({count})")))
                    .join(", "),
            );
        }
        (rank, cells)
    };
    Block::Choices {
        of: "module",
        header,
        rows: ranked.modules().take(LISTED).map(row).collect(),
    }
}

fn against(ranked: &Ranked, title: &str, labels: &Labels) -> [Block; 3] {
    let [noun, capitalised] = ranked.nouns();
    let known: Vec<usize> = (0..labels.of_nodes().len())
        .filter(|&node| labels.of_nodes()[node].is_some() && ranked.rank_of(node).is_some())
        .collect();
    let found = Partition::from_keys(
        known
            .iter()
            .map(|&node| ranked.finding.solution.partition.module_of(node)),
    );
    let agreement = ami(
        &found,
        &labels.among(&known).to_partition(),
        Normalizer::Max,
    );
    let all = tally(labels, known.iter().copied());
    let columns: Vec<&str> = all.iter().take(CROSSED[1]).map(|label| label.0).collect();
    let row = |(rank, _, members): (usize, _, &[usize])| {
        let own = BTreeMap::from_iter(tally(labels, members.iter().copied()));
        let counts = columns
            .iter()
            .map(|name| own.get(name).map_or("·".into(), usize::to_string));
        (rank, [rank.to_string()].into_iter().chain(counts).collect())
    };
    let mut text = format!(
        "AMI: {agreement:.2}, on the {} non-isolated nodes with a {title}.",
        known.len()
    );
    let uses_labels = ranked.finding.detection.options().method.has_label_prior();
    if uses_labels
        && (ranked.dataset.labels.as_ref() == Some(labels)
            || ranked.dataset.labels_tell_known_groups())
    {
        text += &Message::new(STEERED).to_string();
    }
    if all.len() > CROSSED[1] || ranked.finding.solution.modules > CROSSED[0] {
        text += &format!(
            " The contingency table is limited to the {} largest {noun}s and {} most frequent {title}s.",
            CROSSED[0], CROSSED[1]
        );
    }
    let header = [capitalised]
        .iter()
        .chain(&columns)
        .map(|&name| name.into())
        .collect();
    [
        Block::Heading(format!("{capitalised}s against the {title}s")),
        Block::Paragraph(text),
        Block::Choices {
            of: "module",
            header,
            rows: ranked.modules().take(CROSSED[0]).map(row).collect(),
        },
    ]
}

fn low_support_nodes(ranked: &Ranked) -> Vec<Block> {
    let [noun, capitalised] = ranked.nouns();
    let support = |node: usize| ranked.node_support(node).unwrap_or(0.0);
    let mut nodes: Vec<usize> = (0..ranked.dataset.names.len())
        .filter(|&node| ranked.has_low_support(node))
        .collect();
    nodes.order_by(|&a, &b| support(a).total_cmp(&support(b)));
    let row = |&node: &usize| {
        let otherwise = ranked
            .otherwise(node)
            .map_or(format!("a fragment of its own {noun}"), |rank| {
                format!("{noun} {rank}")
            });
        (
            node,
            row![
                ranked.name(node),
                floor(support(node)),
                ranked.rank_of(node).unwrap_or(0),
                otherwise
            ],
        )
    };
    let which = if nodes.len() > LISTED {
        format!(" The {LISTED} lowest are listed.")
    } else {
        String::new()
    };
    let mut blocks = vec![
        Block::Heading("Low-support nodes".into()),
        Block::Paragraph(format!(
            "Nodes with a support below {}: {}.{which}",
            Support::ENOUGH,
            nodes.len()
        )),
    ];
    let header = row!["Node", "Support", capitalised, "Most frequent alternative"];
    blocks.extend((!nodes.is_empty()).then(|| Block::Choices {
        of: "node",
        header,
        rows: nodes.iter().take(LISTED).map(row).collect(),
    }));
    blocks
}
