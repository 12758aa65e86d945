//! The JSON of `auto` and `assess`, against the records in `golden/answers/`. Together the cases reach every model,
//! finishing step and verdict, and the budget of a large network.
//!
//! After a change that is meant to alter results, run this with `PRIORMAP_REWRITE_ANSWERS=1`, and read the difference.

use serde_json::{Value, json};

use crate::auto::pairs;
use crate::networks::{TestRng, drawn, nearest, nested, rare_group, table_of_blocks};
use crate::{TestDir, checkout};

/// Where `found` differs from `recorded`. Keys may be added, and the version may change.
fn differences(path: &str, recorded: &Value, found: &Value) -> Vec<String> {
    match (recorded, found) {
        (Value::Object(keys), Value::Object(_)) => keys
            .iter()
            .filter(|(key, _)| *key != "version")
            .flat_map(|(key, value)| differences(&format!("{path}/{key}"), value, &found[key]))
            .collect(),
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => (0..old.len())
            .flat_map(|place| differences(&format!("{path}/{place}"), &old[place], &new[place]))
            .collect(),
        _ if recorded == found => Vec::new(),
        _ => vec![format!("{path}: was {recorded}, is {found}")],
    }
}

#[track_caller]
fn check(dir: &TestDir, name: &str, arguments: &str) -> Value {
    // Only the large network's defaults are in question, and the others take seconds with theirs.
    let effort = if name == "large" {
        ""
    } else {
        "--repetitions 2 --resamples 12"
    };
    let found = json!({
        "auto": dir.ok(&format!("detect {arguments} --method auto --json")).json(),
        "assess": dir.ok(&format!("assess {arguments} {effort} --json")).json(),
    });
    let path = checkout().join(format!("crates/runner/tests/golden/answers/{name}.json"));
    if std::env::var_os("PRIORMAP_REWRITE_ANSWERS").is_some() {
        priormap_text::replace_file(&path, format!("{found:#}\n").as_bytes()).unwrap();
    }
    let recorded = serde_json::from_str(&std::fs::read_to_string(&path).unwrap()).unwrap();
    let differences = differences(name, &recorded, &found);
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    found
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn slow_small_networks_get_their_recorded_answers() {
    let (dir, mut rng) = (TestDir::new(), TestRng(4));
    let clubs = std::fs::read_to_string(checkout().join("experiments/datasets/clubs/meetings.csv"));
    let complete = pairs(40, |a, b| {
        (rng.share() * if a / 10 == b / 10 { 30.0 } else { 10.0 }).ceil()
    });
    let two_mode = drawn(150, |a, b| {
        f64::from(a % 2 != b % 2) * if a / 50 == b / 50 { 0.4 } else { 0.04 }
    });
    let few_linked = nearest(1.0)
        .replace("source target", "*Vertices 12000\n*Edges")
        .replace(" 0\n", " 300\n");
    let sides = (0..150).map(|node| format!("{node},side {}\n", node % 2));
    dir.write(
        "sides.csv",
        "node,type\n".to_owned() + &String::from_iter(sides),
    );
    let cases = [
        ("clubs", clubs.unwrap(), ""),
        ("random", drawn(300, |_, _| 0.03), ""),
        (
            "ring",
            drawn(200, |a, b| f64::from(a - b < 4 || a - b > 196)),
            "",
        ),
        ("cloud", nearest(0.0), "--seed 2"),
        ("fine", nearest(0.6), "--scale fine"),
        ("coarse", nested(), "--scale coarse"),
        ("counted", nearest(0.6), "--modules 3"),
        ("levels", nested(), "--multilevel"),
        ("rare", rare_group(2), ""),
        ("table", table_of_blocks(), ""),
        ("complete", complete, ""),
        ("cliques", drawn(100, |a, b| f64::from(a / 5 == b / 5)), ""),
        ("two-mode", two_mode, "--nodes sides.csv"),
        ("unlinked", few_linked, ""),
    ];
    for (name, links, flags) in cases {
        dir.write(name, links);
        check(&dir, name, &format!("{name} {flags}"));
    }
}

#[test]
fn a_thin_network_with_labels_gets_its_recorded_answer() {
    let dir = TestDir::new();
    dir.ok("lfr --nodes 500 --out whole");
    dir.ok("thin whole/links.tsv --nodes whole/nodes.tsv --directed --remove 0.88 --out thin");
    let arguments = "thin/links.tsv --directed --nodes thin/nodes.tsv --label-column community";
    assert_eq!(
        check(&dir, "labels", arguments)["auto"]["chosen"]["labels"],
        true
    );
}

#[test]
fn faint_groups_get_their_recorded_answer() {
    let dir = TestDir::new();
    dir.ok("lfr --min-size 100 --max-size 300 --out faint");
    check(&dir, "faint", "faint/links.tsv --directed");
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn slow_a_large_network_gets_its_recorded_answer() {
    let dir = TestDir::new();
    dir.ok("lfr --nodes 15000 --out large");
    let found = check(&dir, "large", "large/links.tsv --directed");
    assert!(found["auto"]["links"].as_u64() > Some(100_000));
}
