//! Ordinary files that could be misread in silence: times, other tools' partitions, tables of flows, outliers and events.

use serde_json::{Value, json};

use crate::TestDir;

/// A ring of six nodes in each layer, after this header.
fn rings(header: &str, layers: &[&str]) -> String {
    let rows = layers
        .iter()
        .flat_map(|layer| (0..6).map(move |node| format!("n{node},n{},{layer}\n", (node + 1) % 6)));
    format!("{header}\n{}", String::from_iter(rows))
}

#[test]
fn layers_are_named_and_ordered_by_their_times() {
    let dir = TestDir::new();
    for (column, layers, flags, expected) in [
        (
            "month",
            &["01.2021", "09.2020"][..],
            "",
            json!(["09.2020", "01.2021"]),
        ),
        (
            "date",
            &["01/02/2021", "02/01/2021"],
            "--time-format dmy",
            json!(["02/01/2021", "01/02/2021"]),
        ),
        (
            "month",
            &["Dec", "Jan", "Feb"],
            "--ordered",
            json!(["Dec", "Jan", "Feb"]),
        ),
        (
            "t",
            &["1000", "86400000"],
            "--window 1d --time-format ms",
            json!(["1970-01-01", "1970-01-02"]),
        ),
        (
            "start,end",
            &["2001,2002", "2003,NA"],
            "--window 1y",
            json!(["2001", "2002", "2003"]),
        ),
        (
            "start,end",
            &["2001,2002", "2003,NA"],
            "--window 1y --end-column none",
            json!(["2001", "2003"]),
        ),
        (
            "layer",
            &["work", "kin", "enemy"],
            "--relation work,kin",
            json!(["kin", "work"]),
        ),
        (
            "relation",
            &["work", "kin", "enemy"],
            "--relation work,kin",
            json!(["kin", "work"]),
        ),
    ] {
        dir.write("in.csv", rings(&format!("source,target,{column}"), layers));
        assert_eq!(
            dir.ok(&format!("layers in.csv --json {flags}")).json()["layer_names"],
            expected,
            "{layers:?}"
        );
    }
    for (layers, code, words) in [
        (
            &["01/02/2021", "02/01/2021"][..],
            1,
            "in.csv:2: the time \"01/02/2021\" may be 1 February 2021 (--time-format dmy)",
        ),
        (
            &["2019", "NA", "2020"],
            1,
            "in.csv:8: this link has no layer",
        ),
        (&["Spring", "spring", "Fall"], 0, "were read as two layers"),
        (&["Dec", "Jan"], 0, "the calendar's order"),
    ] {
        dir.write("in.csv", rings("source,target,layer", layers));
        dir.run("layers in.csv").ends(code, words);
    }
    for file in ["calls_Q1-2021.csv", "calls_Q4-2020.csv"] {
        dir.write(file, rings("source,target,weight", &["1"]));
    }
    assert_eq!(
        dir.ok("layers calls_Q1-2021.csv calls_Q4-2020.csv --json")
            .json()["layer_names"][0],
        "calls_Q4-2020"
    );
}

#[test]
fn a_dynamic_edge_is_in_each_of_its_spells() {
    let dir = TestDir::new();
    let nodes = "<nodes><node id='a'/><node id='b'/><node id='c'/><node id='d'/></nodes>";
    let spells = "<spells><spell start='1' endopen='2'/><spell start='4' end='5'/></spells>";
    let edges = format!(
        "<edges><edge source='a' target='b'>{spells}</edge><edge source='c' target='d'/></edges>"
    );
    dir.write(
        "in.gexf",
        format!("<gexf><graph mode='dynamic'>{nodes}{edges}</graph></gexf>"),
    );
    dir.ok("layers in.gexf --window 1 --out out");
    let table = dir.read("out/membership.csv");
    let layers = |node: &str| {
        String::from_iter(
            table
                .lines()
                .filter_map(|row| row.strip_prefix(node)?.chars().next()),
        )
    };
    assert_eq!([layers("a,"), layers("c,")], ["145", "12345"]);
}

#[test]
fn a_partition_is_read_rightly_or_asks() {
    let dir = TestDir::new();
    dir.write("own.csv", "node,module\na,1\nb,1\nc,1\nd,2\ne,2\nf,2\n");
    let table = |header: &str| {
        let rows = "abcdef"
            .chars()
            .zip(0..)
            .map(|(node, place)| format!("{node},{},{}\n", ["x", "y"][place % 2], place / 3));
        format!("{header}\n{}", String::from_iter(rows))
    };
    let tree = Vec::from_iter(
        "abcdef"
            .chars()
            .zip(0..)
            .map(|(name, id)| json!({ "path": [1 + id / 3, 1 + id % 3], "name": name, "id": id })),
    );
    for (text, flags) in [
        (table("name,genotype,louvain_res1"), ""),
        (table(",genotype,cluster"), ""),
        (table("fly,genotype,k"), "--node-column-b fly --column-b k"),
        (",0\na,0\nb,0\nc,0\nd,1\ne,1\nf,1\n".into(), ""),
        (
            "\"x\"\n\"a\" 1\n\"b\" 1\n\"c\" 1\n\"d\" 2\n\"e\" 2\n\"f\" 2\n".into(),
            "",
        ),
        ("a b c\nd e f\n".into(), ""),
        (json!({ "nodes": tree }).to_string(), ""),
    ] {
        dir.write("other.txt", &text);
        assert_eq!(
            dir.ok(&format!("ami own.csv other.txt --json {flags}"))
                .json()["ami"],
            1.0,
            "{text}"
        );
    }
    dir.write("links.txt", "a b\nb c\nc d\nd e\ne f\n");
    dir.write("other.txt", table("name,genotype,k"));
    dir.run("detect links.txt --score other.txt")
        .ends(1, "any of the columns \"genotype\", \"k\"");
    dir.run("detect links.txt --score other.txt --score-column k")
        .ends(0, "the modules in column \"k\"");
    dir.write(
        "other.txt",
        "node,module\na,5\nb,\"[5, 13]\"\nc,5\nd,13\ne,13\nf,13\n",
    );
    dir.run("ami own.csv other.txt")
        .ends(1, "other.txt:3: this node has several modules");
    dir.write("zero.txt", "0 1\n1 1\n2 2\n");
    dir.write("one.txt", "1 1\n2 1\n3 2\n");
    dir.run("ami zero.txt one.txt --shared")
        .ends(1, "count from 1");
}

#[test]
fn partitions_of_states_are_compared_state_by_state() {
    let dir = TestDir::new();
    dir.ok("init .");
    dir.ok("layers experiments/datasets/clubs/seasons.csv --out out");
    let states = dir.read("out/membership.csv").lines().count() - 1;
    let found = dir
        .ok("ami out/seasons_states.clu out/seasons_states.tree --json")
        .json();
    assert_eq!(
        (&found["ami"], &found["nodes"]),
        (&json!(1.0), &json!(states))
    );
}

#[test]
fn formats_of_other_programs_mean_what_they_specify() {
    let dir = TestDir::new();
    let read = |file: &str, text: &str, flags: &str| -> Value {
        dir.write(file, text);
        dir.ok(&format!("{flags} {file} --json")).json()
    };
    let layers = "#LAYERS\nx,UNDIRECTED,LOOPS\ny,UNDIRECTED\n#EDGE ATTRIBUTES\nweight,NUMERIC\n#VERTICES\nalone,x\n";
    let found = read(
        "in.mpx",
        &format!("{layers}#EDGES\na,a,x,2\na,b,x,NA\nb,b,y,1\nb,c,y,3\n"),
        "detect",
    );
    assert_eq!((&found["nodes"], &found["links"]), (&json!(4), &json!(3)));

    let edges = json!([
        { "source": 1, "target": 3, "layers": [1] }, { "source": 2, "target": 3, "layers": [2, 2] },
        { "source": 3, "target": 3, "layers": [1, 2] }
    ]);
    let text = json!({ "bipartiteStartId": 3, "edges": edges }).to_string();
    assert_eq!(
        read("in.json", &text, "layers")["layer_names"],
        json!(["1", "2"])
    );
    assert_eq!(read("in.json", &text, "detect")["method"], "bipartite");

    let lines =
        "{\"who\":\"a\",\"whom\":\"b\",\"year\":1}\n{\"who\":\"b\",\"whom\":\"c\",\"year\":2}\n";
    assert_eq!(
        read("in.jsonl", lines, "detect --where year=2")["first_links"][0]["source"],
        "b"
    );
}

#[test]
fn totals_and_lost_directions_get_a_warning() {
    let dir = TestDir::new();
    let rows = (0..6).map(|node| {
        format!(
            "n{node},n{},2\nn{node},n{},{node}1\nn{node},Welt,{node}3\n",
            (node + 1) % 6,
            (node + 5) % 6
        )
    });
    dir.write(
        "in.csv",
        format!("origin,destination,value\n{}", String::from_iter(rows)),
    );
    for words in [
        "\"Welt\" looks like a total",
        "6 pairs are listed both ways",
    ] {
        dir.run("detect in.csv").ends(0, words);
    }
    assert!(
        !dir.ok("detect in.csv --undirected")
            .err
            .contains("both ways")
    );
}

#[test]
fn an_outlier_changes_no_verdict() {
    let dir = TestDir::new();
    dir.ok("init .");
    let meetings = dir.read("experiments/datasets/clubs/meetings.csv");
    for rows in ["p01,p60,99999\n", "p01,p60,1e40\np02,p59,5000\n"] {
        dir.write("in.csv", format!("{meetings}{rows}"));
        let found = dir.ok("assess in.csv --quick --json").json();
        assert!(
            found["verdict"] == "groups" && found["modules"] == 4,
            "{}",
            found["verdict"]
        );
        assert!(found["warnings"][0].as_str().unwrap().contains("outweigh"));
    }
}

/// Eight layers of 60 parties, each with 12% of one of five groups and 0.6% of the rest.
#[test]
#[ignore = "slow; .ci/run runs it"]
fn slow_guests_at_parties_are_no_change() {
    use rand::RngExt;
    let (dir, mut rng) = (TestDir::new(), priormap_subsample::stream(1, &[&"parties"]));
    let mut text = String::from("source,target,layer,party\n");
    for (layer, party) in (0..8).flat_map(|layer| (0..60).map(move |party| (layer, party))) {
        let present = Vec::from_iter(
            (0..200)
                .filter(|node| rng.random_bool(if node % 5 == party % 5 { 0.12 } else { 0.006 })),
        );
        for (place, a) in present.iter().enumerate() {
            text.extend(
                present[..place]
                    .iter()
                    .map(|b| format!("{a},{b},{layer},{party}\n")),
            );
        }
    }
    dir.write("in.csv", text);
    for (flags, unit) in [
        ("", "cliques"),
        ("--event-column party", "events"),
        ("--event-column party --method standard", "events"),
    ] {
        let found = dir
            .ok(&format!(
                "layers in.csv --json --weight-column none {flags}"
            ))
            .json();
        assert_eq!(
            (&found["changed"], &found["test"]["held_out"]),
            (&json!(false), &json!(unit)),
            "{flags}"
        );
    }
}
