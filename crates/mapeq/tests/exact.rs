//! The codelengths in `exact/`, which were computed from dense matrices.

use std::path::{Path, PathBuf};

use priormap_mapeq::{Flows, Model, Tree};
use priormap_network::{Dataset, Direction, Hierarchy, Labels, Link, Network, Partition, Types};

fn rows(path: &Path, delimiter: u8, header: bool) -> Vec<csv::StringRecord> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(header)
        .from_path(path);
    reader.unwrap().into_records().map(Result::unwrap).collect()
}

fn hierarchy(tree: &Path) -> Hierarchy {
    let mut rows = rows(tree, b' ', false);
    rows.sort_by_key(|row| row[3].parse::<u32>().unwrap());
    let modules = |row: &csv::StringRecord| {
        let (modules, _rank) = row[0].rsplit_once(':').unwrap();
        modules
            .split(':')
            .map(|step| step.parse().unwrap())
            .collect::<Vec<u32>>()
    };
    Hierarchy::from_paths(&rows.iter().map(modules).collect::<Vec<_>>())
}

fn dataset(folder: &Path, direction: Direction) -> Dataset {
    let node = |text: &str| text.parse::<u32>().unwrap() - 1;
    let links = rows(&folder.join("links.tsv"), b'\t', true);
    let links = links
        .iter()
        .map(|row| Link::new(node(&row[0]), node(&row[1]), row[2].parse().unwrap()));
    let nodes = rows(&folder.join("nodes.tsv"), b'\t', true);
    let column = |index| {
        Labels::from_names(
            nodes
                .iter()
                .map(|row| row.get(index).filter(|cell| !cell.is_empty())),
        )
    };
    let mut dataset =
        Dataset::numbered(Network::new(nodes.len(), direction, links.collect()).unwrap());
    dataset.labels = Some(column(1));
    dataset.types = Types::new(column(2));
    dataset
}

/// Holds each two-level row of a table to nine decimals, and returns how many there are.
/// `set` applies the row's fourth column to the model.
fn check(table: &str, set: fn(&mut Model, &str)) -> usize {
    let root = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/exact");
    let cases = rows(&root.join(table), b',', true);
    for case in &cases {
        let folder = root.join(&case[0]);
        let direction = if &case[1] == "true" {
            Direction::Directed
        } else {
            Direction::Undirected
        };
        let dataset = dataset(&folder, direction);
        let mut model = Model::for_dataset(case[2].parse().unwrap(), &dataset);
        set(&mut model, &case[3]);
        let flows = Flows::new(&dataset.network, &model).unwrap();
        let codelength = if case[4].ends_with(".tree") {
            Tree::new(&flows, &hierarchy(&folder.join(&case[4]))).codelength()
        } else {
            let clu = rows(&folder.join(&case[4]).with_extension("clu"), b' ', false);
            flows.codelength(&Partition::from_keys(clu.iter().map(|row| &row[1])))
        };
        assert!(
            (codelength - case[5].parse::<f64>().unwrap()).abs() < 1e-9,
            "{case:?}: {codelength}"
        );
    }
    cases.len()
}

#[test]
fn all_208_codelengths_match() {
    assert_eq!(
        check("codelengths.csv", |model, cell| model.strength =
            cell.parse().unwrap()),
        208
    );
}

#[test]
fn all_168_codelengths_of_trees_and_other_markov_times_match() {
    let set = |model: &mut Model, cell: &str| model.markov_time = cell.parse().unwrap();
    assert_eq!(check("tree-codelengths.csv", set), 168);
}
