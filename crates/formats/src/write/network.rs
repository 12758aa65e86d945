//! Networks as plain tables, and in Pajek's format.

use std::borrow::Cow;
use std::fmt::Write;

use priormap_network::sort::Sort;
use priormap_network::{Dataset, Direction};

use crate::cells::{Number, cell};
use crate::escape::escape;

/// `links.tsv` and `nodes.tsv`, by name.
pub fn plain_files(dataset: &Dataset) -> [(String, String); 2] {
    let names: Vec<_> = dataset.names.iter().map(|name| cell(name)).collect();
    let mut links = String::from("source\ttarget\tweight\n");
    let mut listed = Cow::from(dataset.network.links());
    if let Some(types) = dataset
        .types
        .as_ref()
        .filter(|_| dataset.network.direction() == Direction::Undirected)
    {
        // Readers of two-mode lists expect each side in its own column.
        for link in listed
            .to_mut()
            .iter_mut()
            .filter(|link| types.side(link.source as usize) == 1)
        {
            std::mem::swap(&mut link.source, &mut link.target);
        }
        listed.to_mut().sort_unstable_by_key(|link| link.ends());
    }
    for link in listed.iter() {
        links.extend([
            &names[link.source as usize],
            "\t",
            &names[link.target as usize],
            "\t",
        ]);
        let _ = writeln!(links, "{}", Number(link.weight));
    }

    let Dataset { labels, types, .. } = dataset;
    let truth = dataset.known_groups();
    let columns = [
        Some("node"),
        labels.as_ref().map(|_| "label"),
        types.as_ref().map(|_| "type"),
        truth.as_ref().map(|_| "community"),
    ];
    let mut nodes = columns.into_iter().flatten().collect::<Vec<_>>().join("\t") + "\n";
    for (node, name) in names.iter().enumerate() {
        let label = labels
            .as_ref()
            .map(|labels| cell(labels.name_of(node).unwrap_or("")));
        let side = types.as_ref().map(|types| cell(types.name_of(node)));
        let community = truth
            .as_ref()
            .map(|truth| cell(truth.name_of(node).unwrap_or("")));
        nodes += name;
        [label, side, community]
            .iter()
            .flatten()
            .for_each(|value| nodes.extend(["\t", value]));
        nodes.push('\n');
    }
    [("links.tsv".into(), links), ("nodes.tsv".into(), nodes)]
}

/// The network in Pajek's format, with these ids.
pub fn pajek(dataset: &Dataset, ids: &[u32]) -> String {
    pajek_under(&format!("*Vertices {}", ids.len()), dataset, ids)
}

/// The network as Pajek itself wants it. The nodes are numbered from 1 in the order of these ids,
/// and in a bipartite network one side comes before the other.
pub fn strict_pajek(dataset: &Dataset, ids: &[u32]) -> String {
    let side = |node: usize| dataset.types.as_ref().map_or(0, |types| types.side(node));
    let mut order: Vec<usize> = (0..ids.len()).collect();
    order.order_by_key(|&node| (side(node), ids[node]));
    let mut numbers = vec![0; ids.len()];
    for (number, &node) in (1..).zip(&order) {
        numbers[node] = number;
    }
    let mut heading = format!("*Vertices {}", ids.len());
    if dataset.types.is_some() {
        let _ = write!(
            heading,
            " {}",
            order.partition_point(|&node| side(node) == 0)
        );
    }
    pajek_under(&heading, dataset, &numbers)
}

fn pajek_under(heading: &str, dataset: &Dataset, ids: &[u32]) -> String {
    let mut vertices: Vec<_> = ids.iter().zip(&dataset.names).collect();
    vertices.order();
    let mut text = format!("{heading}\n");
    text.extend(
        vertices
            .into_iter()
            .map(|(id, name)| format!("{id} \"{}\"\n", escape(name))),
    );
    text += if dataset.network.direction() == Direction::Directed {
        "*Arcs\n"
    } else {
        "*Edges\n"
    };
    for link in dataset.network.links() {
        let _ = writeln!(
            text,
            "{} {} {}",
            ids[link.source as usize],
            ids[link.target as usize],
            Number(link.weight)
        );
    }
    text
}
