//! `priormap layers`

use std::collections::BTreeMap;

use priormap_subsample::stream;
use rand::RngExt;
use serde_json::{Value, json};

use crate::TestDir;
use crate::shared_data::shared;

const NODES: usize = 60;

/// A layer, and two nodes from 1.
type Row = [usize; 3];

/// Four layers, in which a pair is linked with the chance 0.4 if `group` has it together, and else 0.02.
fn rows(group: impl Fn(usize, usize) -> usize) -> Vec<Row> {
    let rng = &mut stream(1, &[]);
    let all =
        (1..=4).flat_map(|layer| (1..=NODES).flat_map(move |a| (1..a).map(move |b| [layer, b, a])));
    all.filter(|&[layer, a, b]| {
        rng.random_bool(if group(layer, a) == group(layer, b) {
            0.4
        } else {
            0.02
        })
    })
    .collect()
}

/// Four groups, of which the first two merge in layer 3. Node 7 leaves the fourth for the third in layer 2.
fn changing() -> Vec<Row> {
    rows(|layer, node| match node % 4 {
        1 if layer >= 3 => 0,
        _ if node == 7 && layer >= 2 => 2,
        group => group,
    })
}

fn text(head: &str, rows: &[Row], line: impl Fn(Row) -> String) -> String {
    rows.iter()
        .fold(head.into(), |text, &row| text + &line(row) + "\n")
}

fn write(dir: &TestDir, rows: &[Row]) {
    dir.write(
        "in.csv",
        text("source,target,layer\n", rows, |[l, a, b]| {
            format!("{a},{b},{l}")
        }),
    );
}

#[test]
fn a_merge_and_a_move_are_told_and_written() {
    let dir = TestDir::new();
    write(&dir, &changing());
    let said = dir.ok("layers in.csv --out out --threads 1").out;
    assert!(
        said.starts_with("changed: yes\n")
            && said.contains("The communities changed")
            && said.contains("In layer 2, 7 moved from module"),
        "{said}"
    );
    let found = dir.ok("layers in.csv --json --threads 2 --out two").json();
    assert_eq!(
        [&found["layers"], &found["nodes"], &found["modules"]],
        [4, 60, 4]
    );
    let events = found["events"].as_array().unwrap();
    assert_eq!(
        (events.len(), &events[0]["kind"], &events[0]["layer"]),
        (1, &json!("merge"), &json!("3"))
    );
    for file in [
        "membership.csv",
        "moves.csv",
        "in_states.clu",
        "figures/alluvial.svg",
    ] {
        assert_eq!(
            dir.read(&format!("out/{file}")),
            dir.read(&format!("two/{file}"))
        );
    }
    let (members, moves) = (dir.read("out/membership.csv"), dir.read("out/moves.csv"));
    assert!(
        members.starts_with("node,layer,module,support\n1,1,")
            && members.lines().count() == 1 + 4 * NODES
    );
    assert_eq!(
        (
            moves.matches(",merge\n").count(),
            moves.matches("\n7,1,2,").count(),
            moves.lines().count()
        ),
        (15, 1, 17)
    );

    dir.ok("layers in.csv --out out --threads 2");
    dir.run("layers in.csv --out out --seed 2")
        .ends(1, "--force");
    let lasting = dir.ok("layers in.csv --json --coupling inf").json();
    assert_eq!(
        [&lasting["changed"], &lasting["coupling"], &lasting["moves"]],
        [&json!(true), &Value::Null, &json!([])]
    );
    let fixed = dir
        .ok("layers in.csv --json --coupling 0 --resolution 1.5")
        .json();
    assert_eq!([&fixed["coupling"], &fixed["resolution"]], [0.0, 1.5]);
    assert_eq!(fixed["test"], found["test"]);
}

#[test]
fn splits_and_comings_and_goings_are_told() {
    let dir = TestDir::new();
    let mut all = rows(|layer, node| {
        if node % 6 == 3 && layer >= 3 {
            3
        } else {
            node % 3
        }
    });
    // Group 1 leaves after layer 3, and group 2 comes in layer 2.
    all.retain(|&[layer, a, b]| {
        [a, b]
            .iter()
            .all(|node| ![(4, 1), (1, 2)].contains(&(layer, node % 3)))
    });
    write(&dir, &all);
    let found = dir.ok("layers in.csv --json").json();
    let events = found["events"]
        .as_array()
        .unwrap()
        .iter()
        .map(|event| format!("{} {}", event["kind"], event["layer"]));
    assert_eq!(
        Vec::from_iter(events).join(", ").replace('"', ""),
        "appearance 2, split 3, end 4"
    );
}

#[test]
fn uneven_effort_is_no_change_and_chance_is_one_module() {
    let dir = TestDir::new();
    let (mut steady, rng) = (rows(|_, node| node % 4), &mut stream(2, &[]));
    steady.retain(|&[layer, a, b]| {
        [a, b]
            .iter()
            .all(|node| (node / 4 + layer) % 3 > 0 || rng.random_bool(0.3))
    });
    write(&dir, &steady);
    let said = dir.ok("layers in.csv --out out").out.replace('\n', " ");
    assert!(
        said.contains("one partition into 4 modules fits all 4 layers. The test can miss"),
        "{said}"
    );
    assert_eq!(dir.read("out/moves.csv").lines().count(), 1);

    // The same random ties in every layer are no groups either.
    let ties = Vec::from_iter(
        rows(|_, _| 0)
            .into_iter()
            .filter(|row| row[0] == 1)
            .step_by(4),
    );
    for random in [
        rows(|_, _| 0),
        (1..=4)
            .flat_map(|layer| ties.iter().map(move |&[_, a, b]| [layer, a, b]))
            .collect(),
    ] {
        write(&dir, &random);
        let found = dir.ok("layers in.csv --json").json();
        assert_eq!(
            [&found["changed"], &found["modules"]],
            [&json!(false), &json!(1)]
        );
    }
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn slow_every_kind_of_file_gives_the_same_layers() {
    let (dir, rows) = (TestDir::new(), changing());
    write(&dir, &rows);
    let expected = dir.ok("layers in.csv --json").json()["test"].clone();
    let of = |head: &str, line: fn(Row) -> String| text(head, &rows, line);
    let nodes = |line: fn(usize) -> String| String::from_iter((1..=NODES).map(line));
    let backwards = Vec::from_iter(rows.iter().rev().copied());
    let graphml = format!(
        "<graphml><key id='k' for='edge' attr.name='wave'/><graph edgedefault='undirected'>{}",
        nodes(|n| format!("<node id='{n}'/>"))
    );
    let edges = Vec::from_iter(
        rows.iter()
            .map(|[l, a, b]| json!({"source": a, "target": b, "layer": l})),
    );
    let matrix = |layer| {
        String::from_iter(
            (0..NODES * NODES)
                .map(|cell| [layer, 1 + cell / NODES, 1 + cell % NODES])
                .map(|[l, a, b]| {
                    if rows.contains(&[l, a.min(b), a.max(b)]) {
                        "1\n"
                    } else {
                        "0\n"
                    }
                }),
        )
    };
    let cases = [
        ("odd.csv", "--layer-column when", text("when;ego;alter;n\n", &backwards, |[l, a, b]| format!("{};{a};{b};{l}", 5 * l))),
        ("named.tsv", "", of("from\tto\tseason\n", |[l, a, b]| format!("{b}\t{a}\tweek {}", 4 * l))),
        ("tij.dat", "--window 2h", of("", |[l, a, b]| format!("{} {a} {b}", 14_400 * l + 20 * a))),
        ("unix.txt", "--window 1d", of("", |[l, a, b]| format!("{a} {b} 1 {}", 1_600_000_000 + 86_400 * l))),
        ("dated.csv", "--window 1mo", of("source,target,sent\n", |[l, a, b]| format!("{a},{b},2021-0{l}-1{} 09:30", a % 9))),
        ("x_multiplex.edges", "", of("", |[l, a, b]| format!("{l} {a} {b} 1"))),
        ("pairs.edges", "", of("3 1 3 2 9\n", |[l, a, b]| format!("{a} {l} {b} {l} 1"))),
        ("ends.csv", "", of("layer_from,node_from,layer_to,node_to,weight\n1,3,2,3,9\n", |[l, a, b]| format!("{l},{a},{l},{b},2"))),
        ("x.mpx", "", of("#TYPE\nmultiplex\n-- a comment\n#EDGES\n", |[l, a, b]| format!("{a},{b},t{l}\n{b},{a},t{l}"))),
        ("y.mpx", "", of("#TYPE multilayer\n#EDGES\n3,t1,4,t2\n", |[l, a, b]| format!("{a},t{l},{b},t{l}"))),
        ("intra.net", "", of("*Vertices 60\n*Intra\n", |[l, a, b]| format!("{l} {a} {b} 1")) + "*Inter\n1 3 2 0.4\n"),
        ("multi.net", "", of("*Vertices 60\n*Multilayer\n1 3 2 4 1\n", |[l, a, b]| format!("{l} {a} {l} {b} 1"))),
        ("relations.net", "", of("*Vertices 60\n*Edges\n", |[l, a, b]| format!("{l}: {a} {b}"))),
        ("x.sif", "", of("", |[l, a, b]| format!("{a} r{l} {b}"))),
        ("x.dl", "", format!("dl n=60 nm=4\ndata:\n{}", String::from_iter((1..=4).map(matrix)))),
        ("x.json", "", json!({"nodes": Vec::from_iter((1..=NODES).map(|id| json!({"id": id}))), "links": edges}).to_string()),
        ("x.graphml", "--layer-column wave", of(&graphml, |[l, a, b]| {
            format!("<edge source='{a}' target='{b}'><data key='k'>{l}</data></edge>")
        }) + "</graph></graphml>"),
    ];
    for (file, flags, content) in cases {
        dir.write(file, content);
        let output = dir.ok(&format!("layers {file} {flags} --json"));
        assert_eq!(output.json()["test"], expected, "{file}: {}", output.err);
        assert_eq!(
            output.err.contains("couplings between layers are left out"),
            ["pairs", "ends", "y.", "intra", "multi"]
                .iter()
                .any(|name| file.starts_with(name))
        );
    }
    for layer in rows.chunk_by(|a, b| a[0] == b[0]) {
        dir.write(
            &format!("part{}.txt", 4 * layer[0][0]),
            text("", layer, |[_, a, b]| format!("{a} {b}")),
        );
    }
    let found = dir
        .ok("layers part12.txt part16.txt part4.txt part8.txt --json")
        .json();
    assert_eq!(
        (&found["test"], &found["layer_names"][0]),
        (&expected, &json!("part4"))
    );
    for file in [
        "in.csv",
        "x_multiplex.edges",
        "x.mpx",
        "named.tsv",
        "x.json",
    ] {
        dir.run(&format!("detect {file}"))
            .ends(0, "priormap layers");
    }
    assert!(dir.ok("detect intra.net --json").json()["states"].as_u64() > Some(60));
}

#[test]
fn relations_are_unordered_and_two_modes_keep_their_sides() {
    let dir = TestDir::new();
    let names = ["", "work", "=advice", "lunch", "<b>kin"];
    let write = |rows: &[Row]| {
        dir.write(
            "in.csv",
            text("from,to,relation\n", rows, |[l, a, b]| {
                format!("{a},{b},{}", names[l])
            }),
        )
    };
    write(&rows(
        |layer, node| if layer < 3 { node % 4 } else { node / 16 },
    ));
    let output = dir
        .run("layers in.csv --directed --out out")
        .ends(0, "4 layers, unordered");
    assert!(
        output.out.contains("The communities differ between layers"),
        "{}",
        output.out
    );
    assert!(!dir.read("out/report.html").contains("<b>kin"));
    assert!(dir.read("out/membership.csv").contains("\n1,'=advice,"));
    write(&changing());
    dir.run("layers in.csv --ordered")
        .ends(0, "In layer lunch, modules");

    // Plants and bees both count from 1, but share no number in the last file.
    let mut files = BTreeMap::new();
    for [layer, a, b] in changing() {
        let row = (layer < 4 || (a <= 30 && b > 30)).then(|| {
            format!(
                "{a} {b}\n{}",
                if layer < 4 {
                    format!("{b} {a}\n")
                } else {
                    String::new()
                }
            )
        });
        files.entry(layer).or_insert_with(String::new).extend(row);
    }
    files
        .iter()
        .for_each(|(layer, rows)| dir.write(&format!("{layer}.txt"), rows));
    let found = dir
        .ok("layers 1.txt 2.txt 3.txt 4.txt --two-mode --json")
        .json();
    assert_eq!(
        [&found["nodes"], &found["changed"]],
        [&json!(120), &json!(true)]
    );
}

#[test]
fn what_is_no_set_of_layers_is_refused_with_its_cause() {
    let dir = TestDir::new();
    let many = String::from_iter((0..1001).map(|time| format!("a,b,{time}\n")));
    for (rows, flags, words) in [
        ("a,b,1\nb,c,1\n", "", "has only one layer, \"1\""),
        ("a,b,1\nb,b,2\n", "", "has only one layer"),
        (
            "a,b,1990\nb,c,1999\n",
            "--window 1d",
            "as a plain number if the times are not seconds",
        ),
        (
            &many,
            "",
            "has 1001 layers, and the limit is 1000; if they are times, cut them with --window",
        ),
        (
            "a,b,2021-03-01\nb,c,2021-03-02\nb,c,3/4/2021\n",
            "--window 1d",
            "in.csv:4: the time \"3/4/2021\" cannot be read",
        ),
        ("a,b,1\nb,c,\n", "", "in.csv:3: this link has no layer"),
        (
            "a,b,1\nb,c,2\n",
            "--layer-column day",
            "has no column \"day\" for the layer",
        ),
        ("a,b,1\nb,c,2\n", "in.csv", "twice"),
    ] {
        dir.write("in.csv", format!("source,target,time\n{rows}"));
        dir.run(&format!("layers in.csv {flags}")).ends(1, words);
    }
    dir.write("in.csv", "a b\nb c\n");
    dir.run("layers in.csv").ends(1, "names no layers");
    dir.run("layers in.csv --window 5m").ends(2, "15min");
    dir.run("layers in.csv --coupling=-1")
        .ends(2, "no coupling");
}

#[test]
#[ignore = "reads other people's data"]
fn the_office_stays_and_the_school_changes() {
    let (dir, raw) = (TestDir::new(), shared().join("raw"));
    for (file, flags, layers, changed) in [
        ("labelled/tij_InVS13.dat", "--window=1d", 10, Some(false)),
        ("labelled/tij_PS09.dat", "--window=2h", 10, Some(true)),
        (
            "layers/CKM-Physicians-Innovation_multiplex.edges",
            "--directed",
            3,
            None,
        ),
        ("layers/pilosof2017_edges.csv", "--two-mode", 6, None),
        ("layers/aucs.mpx", "", 5, None),
        ("layers/monastery.mpx", "", 10, None),
        ("layers/multilayer_intra_inter.net", "", 2, None),
    ] {
        let found = crate::Output::of(
            dir.command(&format!("layers --json {flags}"))
                .arg(raw.join(file)),
        )
        .json();
        assert!(
            found["layers"] == layers && changed.is_none_or(|changed| found["changed"] == changed),
            "{file}: {found}"
        );
    }
}
