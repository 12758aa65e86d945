//! What must not matter to `auto`, `assess` and `predict`, and what their sentences must follow from.

use priormap_subsample::stream;
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};
use regex_lite::Regex;
use serde_json::{Value, json};

use crate::TestDir;

const NETWORKS: u64 = 14;

type Links = Vec<(usize, usize, f64)>;

/// Networks of seven kinds take turns. Every other has weights, and every third directions.
fn draw(seed: u64, rng: &mut impl Rng) -> (usize, Links, &'static str) {
    let (nodes, groups) = (rng.random_range(50..110), rng.random_range(2..6));
    let places = Vec::from_iter((0..nodes).map(|_| [rng.random::<f64>(), rng.random()]));
    let distance = |a: usize, b: usize| {
        (places[a][0] - places[b][0]).abs() + (places[a][1] - places[b][1]).abs()
    };
    let chance = |a: usize, b: usize| match seed % 7 {
        0 => 0.08,
        1 => {
            if a % groups == b % groups {
                0.45
            } else {
                0.02
            }
        }
        2 => {
            if a % groups == b % groups {
                0.25
            } else {
                0.05
            }
        }
        3 => f64::from(distance(a, b) < 0.25),
        5 => [0.01, 0.25][usize::from(a % 3 != b % 3)],
        4 => f64::from(a - b < 4 || a - b > nodes - 4),
        _ => {
            if a / 8 == b / 8 {
                0.8
            } else if a / 24 == b / 24 {
                0.12
            } else {
                0.01
            }
        }
    };
    let mut links = Links::new();
    for (a, b) in (0..nodes).flat_map(|a| (0..a).map(move |b| (a, b))) {
        if rng.random_bool(chance(a, b)) {
            let weight = if seed % 2 == 1 {
                rng.random_range(1..9).into()
            } else {
                1.0
            };
            links.push((a, b, weight));
        }
    }
    (
        nodes,
        links,
        if seed.is_multiple_of(3) {
            "*Arcs"
        } else {
            "*Edges"
        },
    )
}

/// What is said of the network and of its modules. Flows are left out, as they are those of the network as it is given.
fn said(dir: &TestDir, nodes: usize, links: &Links, kind: &str) -> Value {
    let rows = links
        .iter()
        .map(|(a, b, weight)| format!("{} {} {weight}\n", a + 1, b + 1));
    dir.write(
        "n.net",
        format!("*Vertices {nodes}\n{kind}\n{}", String::from_iter(rows)),
    );
    let (assessed, predicted) = (assess(dir, ""), dir.ok("predict n.net --json").json());
    let auto = dir.ok("detect n.net --method auto --json").json();
    assert_eq!(auto["p_value"], assessed["module_test"]["p_value"]);
    let tested = modules(&assessed).filter(|module| !module["support"].is_null());
    let facts = |module: &Value| {
        ["nodes", "support", "openness", "stands_apart", "supported"]
            .map(|key| module[key].to_string())
    };
    let mut modules = Vec::from_iter(tested.map(facts));
    modules.sort();
    json!({
        "verdict": verdict(&assessed),
        "answer": (["stability", "reliable", "supported_modules"].map(|key| &assessed[key])),
        "modules": modules,
        "prediction": (["auc", "right", "beyond_degrees"].map(|key| &predicted[key])),
    })
}

fn assess(dir: &TestDir, flags: &str) -> Value {
    let assessed = dir
        .ok(&format!(
            "assess n.net --json --quick --resamples 12 {flags}"
        ))
        .json();
    check_sentences(&assessed);
    assessed
}

fn modules(assessed: &Value) -> impl Iterator<Item = &Value> {
    assessed["module_details"].as_array().unwrap().iter()
}

fn verdict(assessed: &Value) -> Value {
    json!(
        [
            "verdict",
            "module_test",
            "close",
            "too_small",
            "deciding_scale",
            "modules_by_seed"
        ]
        .map(|key| &assessed[key])
    )
}

/// The rules of docs/assess.md, applied to the JSON, must give the verdict and each sentence.
fn check_sentences(json: &Value) {
    let text = json["recommendation"].as_str().unwrap();
    let number = |value: &Value| value.as_f64().unwrap_or(f64::NAN);
    let is_apart = |at: &Value| {
        number(&at["support"]) >= 0.75 && number(&at["openness"]) < number(&at["openness_limit"])
    };
    let scales = json["scales"].as_array().unwrap();
    let has_groups = scales
        .iter()
        .any(|scale| is_apart(scale) && number(&scale["largest_share"]) <= 0.85);
    let (of_modules, of_blocks) = (&json["module_test"], &json["block_test"]);
    let passes = |test: &Value| number(&test["bits"]) >= number(&test["bits_needed"]);
    let has_roles = passes(of_blocks)
        && number(&of_blocks["bits"]) >= 1.25 * number(&of_modules["bits"])
        && number(&of_blocks["self_affinity"]) < 0.5
        && number(&of_blocks["openness"]) < 0.25;
    let expected = match (has_groups, has_roles) {
        (true, _) => "groups",
        (_, true) => "roles",
        _ if passes(of_modules) || passes(of_blocks) => "continuum",
        _ => "chance",
    };
    assert_eq!(text.contains("also has"), has_groups && has_roles, "{text}");
    assert_eq!(json["verdict"], expected, "{text}");
    assert!(
        scales.is_sorted_by_key(|scale| scale["modules"].as_u64()),
        "{json}"
    );

    let figures = |pattern: &str| {
        let found = Regex::new(pattern).unwrap().captures(text)?;
        Some(Vec::from_iter(
            found
                .iter()
                .skip(1)
                .map(|part| part.unwrap().as_str().parse::<f64>().unwrap()),
        ))
    };
    let scores = [
        (
            figures(r"gain of modules \(bits\): ([\d.]+), threshold ≥ ([\d.]+)"),
            of_modules,
        ),
        (
            figures(r"gain of blocks \(bits\): ([\d.]+), threshold ≥ ([\d.]+)"),
            of_blocks,
        ),
    ];
    assert!(scores.iter().any(|score| score.0.is_some()), "{text}");
    for (shown, test) in scores
        .iter()
        .filter_map(|(shown, test)| Some((shown.as_ref()?, test)))
    {
        assert_eq!(shown[0] >= shown[1], passes(test), "{text}");
        assert!((shown[0] - number(&test["bits"])).abs() <= 0.05, "{text}");
    }
    assert!(figures(r"p ≤ ([\d.]+)\)").is_none_or(|p| p[0] < 1.0));
    // Every printed comparison must bear out its printed outcome.
    let comparisons = Regex::new(r": (-?[\d.]+), threshold (.) ([\d.]+), (pass|fail)").unwrap();
    for found in comparisons.captures_iter(text) {
        let [value, threshold] = [1, 3].map(|part| found[part].parse::<f64>().unwrap());
        let holds = match &found[2] {
            "≥" => value >= threshold,
            "≤" => value <= threshold,
            _ => value < threshold,
        };
        assert_eq!(holds, &found[4] == "pass", "{text}");
    }
    let shows =
        |test: &str| figures(&format!(r"{test}[^:]*: [\d.]+, threshold . [\d.]+, pass")).is_some();
    let tests = ["resampling support", "largest module", "border openness"];
    assert_eq!(tests.into_iter().all(shows), has_groups, "{text}");
    let is_stable = shows("Stability");
    assert_eq!(is_stable, number(&json["stability"]) >= 0.7, "{text}");
    assert_eq!(text.contains("borderline"), json["close"] == true);
    assert_eq!(text.contains("is reliable"), json["reliable"] == true);
    assert!(
        json["reliable"] == false
            || ((has_groups || has_roles) && json["close"] == false && is_stable)
    );

    let apart = Vec::from_iter(modules(json).filter(|module| module["stands_apart"] == true));
    assert!(apart.iter().all(|module| is_apart(module)));
    let named = Regex::new(r"Modules? ([\d, and]+)(?: more)? (?:is|are) well separated")
        .unwrap()
        .captures(text);
    let named = named.map_or("", |found| found.get(1).unwrap().as_str());
    let named = named
        .split([',', ' '])
        .filter_map(|word| word.parse::<u64>().ok());
    assert!(
        named.take(12).eq(apart
            .iter()
            .take(12)
            .map(|module| module["module"].as_u64().unwrap())),
        "{text}"
    );
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn slow_nothing_sways_an_answer_but_the_links() {
    let dir = TestDir::new();
    let mut verdicts = Vec::new();
    for seed in 0..NETWORKS {
        let rng = &mut stream(seed, &[&"laws"]);
        let (nodes, links, kind) = draw(seed, rng);
        let expected = said(&dir, nodes, &links, kind);
        verdicts.push(expected["verdict"][0].to_string());

        let flags = [
            "--modules 3",
            "--scale fine --multilevel",
            "--scale coarse",
            "--multilevel --level finest",
        ];
        let flags = flags[seed as usize % flags.len()];
        assert_eq!(
            verdict(&assess(&dir, flags)),
            expected["verdict"],
            "network {seed} with {flags}"
        );

        // The changes pile up, so the first that fails is the one to blame.
        let mut links = links;
        links.extend((0..nodes).step_by(3).map(|node| (node, node, 50.0)));
        assert_eq!(
            said(&dir, nodes + 300, &links, kind),
            expected,
            "network {seed} with self-links and unlinked nodes"
        );
        let clique = (0..6).flat_map(|a| (0..a).map(move |b| (nodes + a, nodes + b, 20.0)));
        links.extend(clique.chain([(nodes + 6, nodes + 7, 1.0)]));
        let mut names = Vec::from_iter(0..nodes + 8);
        names.shuffle(rng);
        let renamed = links
            .iter()
            .map(|&(a, b, weight)| (names[a], names[b], weight))
            .collect();
        assert_eq!(
            said(&dir, nodes + 8, &renamed, kind),
            expected,
            "network {seed} renamed, beside small pieces"
        );
    }
    verdicts.sort();
    verdicts.dedup();
    assert_eq!(verdicts.len(), 4, "the networks must reach every verdict");
}

#[test]
fn small_pieces_that_are_much_of_the_network_are_its_groups() {
    let dir = TestDir::new();
    let piece = |node: usize| node.saturating_sub(22) / 8;
    dir.write(
        "n.txt",
        crate::auto::pairs(56, |a, b| f64::from(piece(a) == piece(b))),
    );
    let json = dir.ok("assess n.txt --json --quick").json();
    // Cliques of 30, 8, 8 and 8, and a pair.
    assert_eq!([&json["modules"], &json["supported_modules"]], [5, 4]);
}

#[test]
fn levels_do_not_make_the_fine_scale_coarser() {
    let dir = TestDir::new();
    dir.write("n.txt", crate::networks::nearest(0.6));
    let count = |scale: &str| {
        dir.ok(&format!(
            "detect n.txt --method auto --multilevel --json --scale {scale}"
        ))
        .json()["modules"]
            .as_u64()
    };
    assert!(count("fine") > count("default").max(count("coarse")));
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn slow_labels_that_have_steered_a_result_are_no_check_of_it() {
    let dir = TestDir::new();
    dir.ok("lfr --nodes 500 --out whole");
    dir.ok("thin whole/links.tsv --nodes whole/nodes.tsv --directed --remove 0.88 --out thin");
    let input = "thin/links.tsv --directed --nodes thin/nodes.tsv";
    for (flags, is_steered) in [("--label-column community", true), ("", false)] {
        let assessed = dir.ok(&format!(
            "assess {input} {flags} --repetitions 2 --resamples 4 --json --out o --force"
        ));
        assert_eq!(assessed.json()["ami_steered_by_labels"], is_steered);
        assert_eq!(
            dir.read("o/report.html")
                .contains("so this does not validate"),
            is_steered
        );
        assert_eq!(
            dir.ok(&format!("detect {input} {flags}"))
                .out
                .contains("--label-column none"),
            is_steered
        );
    }
    dir.write(
        "bare.tsv",
        dir.read("thin/nodes.tsv").split_once('\n').unwrap().1,
    );
    let network = "[[network]]\nlinks = 'thin/links.tsv'\nnodes = 'bare.tsv'\ntruth_column = 2";
    dir.write("c.toml", format!("methods = 'metadata'\n{network}"));
    dir.run("c.toml").ends(2, "needs labels");
    dir.write(
        "named.tsv",
        dir.read("thin/nodes.tsv").replace("community", "label"),
    );
    dir.run("detect thin/links.tsv --nodes named.tsv --truth-column 2")
        .ends(0, "sees the answer");
}

#[test]
fn unlinked_nodes_do_not_lower_the_pages_agreement() {
    let dir = TestDir::new();
    dir.write(
        "n.txt",
        crate::auto::pairs(30, |a, b| f64::from(a / 10 == b / 10)),
    );
    let rows = (0..70).map(|node| format!("{node},{}\n", node / 10 % 3));
    dir.write(
        "nodes.csv",
        "node,community\n".to_owned() + &String::from_iter(rows),
    );
    dir.ok("assess n.txt --nodes nodes.csv --repetitions 2 --out o");
    assert!(dir.read("o/report.html").contains("AMI: 1.00, on the 30 "));
}
