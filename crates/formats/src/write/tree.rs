//! Hierarchies in Infomap's `.tree` and `.ftree` formats.

use std::collections::BTreeMap;
use std::fmt::Write;

use priormap_mapeq::{Child, Flows, Tree};

use crate::cells::Number;

/// A path as the files spell it.
pub(super) fn spelt(path: &[usize]) -> String {
    let steps: Vec<String> = path.iter().map(usize::to_string).collect();
    steps.join(":")
}

/// The sections of a `.ftree` file: for the root and each module, the flow between its children.
pub(super) fn link_sections(tree: &Tree, flows: &Flows) -> String {
    let paths = tree.paths();
    let network = flows.network();
    let time = flows.markov_time().get();
    // A link belongs to the last module that holds both its ends.
    let mut links: BTreeMap<&[usize], BTreeMap<[usize; 2], f64>> = BTreeMap::new();
    network.for_each_entry(|source, target, weight| {
        let [from, to] = [&paths[source], &paths[target]];
        if let Some(parting) = from.iter().zip(to).position(|(a, b)| a != b) {
            let ends = network.direction().canonical([from[parting], to[parting]]);
            *links
                .entry(&from[..parting])
                .or_default()
                .entry(ends)
                .or_insert(0.0) += time * flows.along(source, weight);
        }
    });

    let mut text = String::new();
    let mut section = |child: Child, path: &[usize]| {
        let Child::Module(place) = child else { return };
        let branch = &tree.branches()[place];
        let name = if path.is_empty() {
            "root".into()
        } else {
            spelt(path)
        };
        let [enter, exit] = [branch.flow.enter, branch.flow.exit].map(|flow| Number(flow.max(0.0)));
        let own = links.get(path).into_iter().flatten();
        let _ = writeln!(
            text,
            "*Links {name} {enter} {exit} {} {}",
            own.clone().count(),
            branch.children.len()
        );
        for ([from, to], flow) in own {
            let _ = writeln!(text, "{from} {to} {}", Number(*flow));
        }
    };
    section(Child::Module(0), &[]);
    tree.walk(&mut section);
    text
}
