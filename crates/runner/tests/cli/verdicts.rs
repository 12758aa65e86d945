//! What `assess` concludes, the scales of `auto`, and the groups that one scale would hide.

use crate::TestDir;
use crate::auto::pairs;
use crate::networks::{TestRng, drawn, nearest, nested, rare_group, table, table_of_blocks};

#[test]
fn only_groups_are_to_be_relied_on() {
    let dir = TestDir::new();
    let cases = [
        (
            drawn(300, |_, _| 0.03),
            "chance",
            "No significant structure",
        ),
        (nearest(0.0), "continuum", "not well separated"),
        (
            drawn(200, |a, b| f64::from(a - b < 4 || a - b > 196)),
            "continuum",
            "mostly not well separated",
        ),
        (nearest(1.0), "groups", "is reliable"),
        (
            drawn(6, |a, b| f64::from(a / 3 == b / 3 || (a, b) == (3, 2))),
            "chance",
            "too small",
        ),
    ];
    for (links, verdict, words) in cases {
        dir.write("links.txt", links);
        let json = dir.ok("assess links.txt --json --quick").json();
        let text = json["recommendation"].as_str().unwrap();
        assert_eq!(json["verdict"], verdict, "{text}");
        assert!(text.contains(words), "{text}");
        assert_eq!(text.contains("is reliable"), verdict == "groups", "{text}");
        assert_eq!(json["supported_modules"] != 0, verdict == "groups");
    }
}

#[test]
fn the_openness_of_blocks_is_the_ratio_of_their_rates() {
    let dir = TestDir::new();
    let (mut rng, ratio) = (TestRng(5), 0.25);
    let sparse = pairs(400, |a, b| {
        f64::from(rng.share() < if a / 200 == b / 200 { 0.2 } else { 0.2 * ratio })
    });
    let complete = |between| pairs(40, |a, b| if a / 10 == b / 10 { 100.0 } else { between });
    // Half the mean weight is added to each rate, which adds about 0.015 in the complete networks.
    for (links, modules, expected) in [
        (sparse, 2, ratio),
        (complete(20.0), 4, 0.2),
        (complete(1.0), 4, 0.01),
    ] {
        dir.write("links.txt", links);
        let json = dir
            .ok("assess links.txt --json --repetitions 2 --out o --force")
            .json();
        assert_eq!(
            (&json["verdict"], &json["modules"]),
            (&"groups".into(), &modules.into())
        );
        for module in json["module_details"].as_array().unwrap() {
            assert!(
                (module["openness"].as_f64().unwrap() - expected).abs() < 0.04,
                "{module}"
            );
            assert_eq!(module["stands_apart"], true);
        }
        assert!(
            dir.read("o/borders.csv")
                .starts_with("module_a,module_b,openness\n1,")
        );
    }
}

#[test]
fn a_group_beside_a_gradient_is_named() {
    let dir = TestDir::new();
    // 240 nodes on a line, and a clique of 16 with a few links to its end.
    let chance = |a: usize, b: usize| match (a / 240, b / 240) {
        (0, _) => 0.9 * (1.0 - (a - b) as f64 / 20.0),
        (_, 0) => 0.03 * f64::from(b > 200),
        _ => 1.0,
    };
    dir.write("links.txt", drawn(256, chance));
    let json = dir.ok("assess links.txt --json --quick").json();
    let modules = json["module_details"].as_array().unwrap().iter();
    let apart = Vec::from_iter(modules.filter(|module| module["stands_apart"] == true));
    assert_eq!(
        (&json["verdict"], apart.len()),
        (&"continuum".into(), 1),
        "{json}"
    );
    assert_eq!(apart[0]["nodes"], 16);
    let sentence = format!(
        "Module {} is well separated. Modules 1, 2",
        apart[0]["module"]
    );
    assert!(
        json["recommendation"].as_str().unwrap().contains(&sentence),
        "{json}"
    );
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn slow_each_scale_is_repeated_by_its_flags() {
    let dir = TestDir::new();
    dir.write("links.txt", nearest(0.6));
    let json = dir.ok("detect links.txt --method auto --json").json();
    let scales = json["scales"].as_array().unwrap();
    assert!(
        scales.len() > 1
            && scales.is_sorted_by(|a, b| a["modules"].as_u64() < b["modules"].as_u64())
    );
    for scale in scales {
        let name = scale["scale"].as_str().unwrap();
        let flags: Vec<&str> = scale["flags"]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(|flag| flag.as_str())
            .collect();
        let [asked, repeated, assessed] = [
            format!("detect links.txt --method auto --scale {name}"),
            format!("detect links.txt {}", flags.join(" ")),
            format!("assess links.txt --scale {name} --repetitions 2 --resamples 4"),
        ]
        .map(|call| dir.ok(&format!("{call} --json")).json());
        assert_eq!(asked["modules"], scale["modules"]);
        assert_eq!(
            [&repeated["codelength"], &assessed["codelength"]],
            [&asked["codelength"]; 2]
        );
    }
    dir.write("two.txt", drawn(40, |a, b| f64::from(a / 20 == b / 20)));
    assert!(
        dir.ok("detect two.txt --method auto --scale coarse")
            .out
            .contains("supports no coarse scale")
    );
    dir.run("detect two.txt --scale fine")
        .ends(2, "only to the method auto");
    assert_eq!(
        dir.ok("assess links.txt --modules 3 --quick --json").json()["modules"],
        3
    );

    dir.write("scales.toml", "repetitions = 1\nr = 0\nmethods = 'auto'\nscale = ['default', 'fine']\n[[network]]\nlinks = 'two.txt'");
    dir.ok("scales.toml --out run");
    dir.ok("report run");
    let rows = dir.read("run/runs.csv");
    assert!(
        rows.contains(",default,") && rows.contains(",fine,"),
        "{rows}"
    );
}

#[test]
fn one_scale_hides_no_rare_group_no_level_and_no_block_of_counts() {
    let dir = TestDir::new();
    let found = |text: String, flags: &str| {
        dir.write("links.csv", text);
        dir.ok(&format!("detect links.csv --method auto --json {flags}"))
            .json()
    };
    assert_eq!(found(rare_group(4), "")["modules"], 5);
    assert_eq!(
        found(nested(), "--multilevel")["levels"],
        serde_json::json!([4, 16])
    );

    assert_eq!(found(table_of_blocks(), "")["modules"], 3);
    assert_eq!(
        found(table(|_, _, luck| 5.0 / (0.02 + luck)), "")["modules"],
        1
    );
}

#[test]
fn an_unstable_answer_is_not_one_to_rely_on() {
    let dir = TestDir::new();
    dir.ok("lfr --out whole --nodes 500");
    dir.ok("thin whole/links.tsv --directed --remove 0.88 --out thin");
    for (folder, is_stable) in [("whole", true), ("thin", false)] {
        let json = dir
            .ok(&format!(
                "assess {folder}/links.tsv --directed --json --quick --resamples 10"
            ))
            .json();
        let text = json["recommendation"].as_str().unwrap();
        assert_eq!(
            [
                json["stability"].as_f64() > Some(0.7),
                text.contains("is reliable")
            ],
            [is_stable; 2],
            "{text}"
        );
    }
}
