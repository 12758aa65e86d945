//! Sixteen public networks whose groups are known, for comparing methods. They are not the paper's.

use std::collections::{BTreeMap, BTreeSet};

use priormap_formats::{FormatError, Input, ReadOptions};
use priormap_network::{Dataset, Direction};

use super::links::{labelled, number_rows};
use crate::recipe::{Check, Raw, RawFile, Recipe};

/// A GML file of Ivashkin's collection.
macro_rules! graph {
    ($name:literal, $title:literal, $credit:literal, $folder:literal, $file:literal, $sha256:literal) => {
        Recipe {
            name: concat!("labelled-", $name),
            title: $title,
            status: "Not one of the paper's networks. Its largest component, undirected, with known groups.",
            credit: concat!($credit, "; collected by Ivashkin and Chebotarev (2016). The terms are not verified."),
            published: None,
            has_planted_communities: false,
            files: &[RawFile {
                path: concat!("labelled/", $file),
                urls: &[concat!(
                    "https://raw.githubusercontent.com/vlivashkin/community-graphs/",
                    "e282fe406e8b0c7b09a1d0c59af95632b8757b31/gml_connected_subgraphs/",
                    $folder,
                    $file
                )],
                check: Check::Sha256($sha256),
            }],
            build: of_graph,
        }
    };
}

/// A SocioPatterns study: its contacts, and then its people.
macro_rules! contacts {
    ($name:literal, $title:literal, $credit:literal, $study:literal, $contacts:literal, $people:literal) => {
        Recipe {
            name: concat!("labelled-", $name),
            title: $title,
            status: "Not one of the paper's networks. Counts of contacts, with classes or departments as known groups.",
            credit: concat!("sociopatterns.org; ", $credit, ". The terms are not verified."),
            published: None,
            has_planted_communities: false,
            files: &[contacts!(@file "tij_", $study, $contacts), contacts!(@file "metadata_", $study, $people)],
            build: of_contacts,
        }
    };
    (@file $kind:literal, $study:literal, $sha256:literal) => {
        RawFile {
            path: concat!("labelled/", $kind, $study, ".dat"),
            urls: &[concat!(
                "https://raw.githubusercontent.com/gesiscss/face2face/",
                "23ca5dfcf28f349fa45ff7faef6fa09c9cb0d259/face2face/data/",
                $study, "/", $kind, $study, ".dat"
            )],
            check: Check::Sha256($sha256),
        }
    };
}

#[rustfmt::skip]
pub(super) const ALL: &[Recipe] = &[
    graph!("karate", "Karate club", "Zachary (1977)",
        "", "karate.gml", "95ef8bf898a657a822df5bbe9974ba1f80b272fac04485a942ace3683da6fd2a"),
    graph!("dolphins", "Dolphins", "Lusseau et al. (2003)",
        "", "dolphins.gml", "efa96aea5b34537993c3b1ae3841e1273da4d006732b5df5ada3e06f861f4435"),
    graph!("football", "Football", "Girvan and Newman (2002)",
        "", "football.gml", "f5f39481a0d66c029375bd79a7123ffbd17a7e61eb00bc6a2d159a134d3f331f"),
    graph!("polbooks", "Political books", "Krebs",
        "", "polbooks.gml", "cab19bf3569c4df4076813f31febbc0cfe862349abdac7642eba83e285619551"),
    graph!("polblogs", "Political blogs", "Adamic and Glance (2005)",
        "", "polblogs.gml", "49f6de0a157c3856386ce6637e8daca71d696544e75a8e5290144c50c0a7f71c"),
    graph!("eu-core", "EU email", "Leskovec, Kleinberg and Faloutsos (2007)",
        "", "eu-core.gml", "5fc8168ac2fbf99847635e15788fba9df2f45cc370abab876c7d1a1fb927233d"),
    graph!("cora", "Cora", "Sen et al. (2008)",
        "cora/", "cora.gml", "71d6a5282573e1229048c2cb3e30d1947430c88a3f7beaa48a68de77ccadfbeb"),
    graph!("databases", "Cora, databases", "Šubelj and Bajec (2013)",
        "cora_subset/", "Databases.gml", "2320f23849ef558a0149b4b906f1e22d23db8423dc139d0d03b766242bff21cc"),
    graph!("networking", "Cora, networking", "Šubelj and Bajec (2013)",
        "cora_subset/", "Networking.gml", "8ffdf26ba163ab0ad525939065496b4ae4176bfeb55cb83080b59cbab9811e67"),
    graph!("encryption", "Cora, encryption", "Šubelj and Bajec (2013)",
        "cora_subset/", "Encryption_and_Compression.gml", "4866693304686f8f6b5628a909422254254bceb0ea84ccdb550500a8fbadbae2"),
    graph!("news-2", "Newsgroups, two", "Yen et al. (2007)",
        "newsgroup_0.1/", "news_2cl1_0.1.gml", "5a7df108039dd1b6c00ceab0f088354e9b4402921850635f7e0454a43591e3e0"),
    graph!("news-3", "Newsgroups, three", "Yen et al. (2007)",
        "newsgroup_0.1/", "news_3cl1_0.1.gml", "17790427cf312192e2ff710e9bd854cfdac5479674249104740f8b25d92ad7d1"),
    graph!("news-5", "Newsgroups, five", "Yen et al. (2007)",
        "newsgroup_0.1/", "news_5cl1_0.1.gml", "5e1c6ee33c7b57facf89c865596e735f6f85b044568cd0323a2ebb77efc90643"),
    contacts!("primary-school", "Primary school", "Gemmetto, Barrat and Cattuto (2014)", "PS09",
        "3ec6634a0a5ee5ec74b484f2ec31de24ac7da3cc6c5a9a64fed54064a4d1f8d8",
        "bae1a041321943ce39e0671289799df12f311963a299d32901c4accafaabe9cf"),
    contacts!("workplace", "Workplace", "Génois et al. (2015)", "InVS13",
        "4b1c0c4065766e89106bdfca6687488bc38dd38ef48f42a0efa326144ecd0b2b",
        "4c554c57e4954fb2354e4e28e7085a9a20f20a5af437ee7fe8302610331e4208"),
    contacts!("high-school", "High school", "Fournet and Barrat (2014)", "thiers11",
        "a73752060ad3ca3a59df2979d657a0243ad34a50b49a318dc4f98f82c6f5245b",
        "e16a811ec8320e7cfe4c5777977ff6a859f35257f23dbdc3673c6092010e0a14"),
];

fn of_graph(files: &[Raw]) -> Result<Dataset, FormatError> {
    let mut options = ReadOptions::default();
    options.direction = Some(Direction::Undirected);
    options.label_column = Some("gt".into());
    Ok(Input::parse(&files[0].source()?, None, &options)?.dataset)
}

/// People without a group, or without a contact, are left out.
fn of_contacts(files: &[Raw]) -> Result<Dataset, FormatError> {
    let person = |line: &str| {
        let mut words = line.split_whitespace();
        Some((words.next()?.parse().ok()?, words.next()?.into()))
    };
    let mut groups: BTreeMap<u32, String> = files[1]
        .source()?
        .text()
        .lines()
        .filter_map(person)
        .collect();
    let contacts = files[0].source()?;
    let pairs = number_rows(contacts.text()).map(|[_time, a, b]| [a, b]);
    let pairs: Vec<[u32; 2]> = pairs
        .filter(|pair| pair.iter().all(|id| groups.contains_key(id)))
        .collect();
    let met: BTreeSet<u32> = pairs.iter().flatten().copied().collect();
    groups.retain(|id, _| met.contains(id));
    Ok(labelled(
        &groups,
        Direction::Undirected,
        pairs.into_iter().map(|[a, b]| (a, b, 1.0)),
    ))
}
