//! Configs, rows and reports.

use crate::{Output, SMALL, TestDir, checkout};

#[test]
fn rows_depend_on_nothing_but_their_cell() {
    let dir = TestDir::new();
    dir.run("small.toml --threads 1")
        .ends(0, "Figures: results");
    dir.ok("small.toml --threads 2 --out two");
    assert_eq!(dir.tables("results/small"), dir.tables("two"));

    let all = dir.read("two/runs.csv");
    assert_eq!(all.lines().count(), 1 + 24);
    dir.ok("small.toml --set r={from=0.5,to=0.9,step=0.4} --set methods=metadata --set mu=0.3 --out part");
    let part = dir.read("part/runs.csv");
    assert_eq!(
        part.lines()
            .filter(|row| all.lines().any(|other| other == *row))
            .count(),
        1 + 4
    );
    dir.ok("small.toml --set seed=2 --out other");
    assert_ne!(dir.read("other/runs.csv"), all);
}

#[test]
fn a_wrong_key_is_refused_with_its_line() {
    let dir = TestDir::new();
    for (old, new, expected) in [
        (
            "repetitions",
            "repetitons",
            ":1: unknown key `repetitons`; did you mean `repetitions`?",
        ),
        ("= 2\n", "= 0\n", ":1: `repetitions` must be a whole number"),
        (
            "= 2\n",
            "= 1_000_000_000_000\n",
            ":1: `repetitions` must be a whole number from 1 to",
        ),
        (
            "= 2\n",
            "= 9_000_000\n",
            ":1: `repetitions` gives 108000000 cells, more than the limit",
        ),
        (
            "0.9]",
            "1.5]",
            ":2: `r` is wrong: 1.5 is not a number from 0 to 1",
        ),
        (
            "'uniform'",
            "'unifrom'",
            ":3: `methods` is wrong: \"unifrom\" is not a method; did you mean `uniform`?",
        ),
        (", 'metadata'", "", ":4: `mu` has no effect here"),
        (
            "'uniform'",
            "'bipartite'",
            ":5: network \"small\": the method `bipartite` needs two node types",
        ),
        (
            "name =",
            "seed = 3\nname =",
            ":6: `seed` belongs to the whole config",
        ),
        ("mixing = 0.2", "mean_degree = 70", ":7: `mean_degree`"),
        (
            "mixing = 0.2",
            "weights = 'real'",
            "`weight_scale = 100`, or remove whole links",
        ),
    ] {
        dir.write("wrong.toml", SMALL.replacen(old, new, 1));
        assert!(
            dir.run("wrong.toml")
                .ends(2, expected)
                .err
                .contains("error: wrong.toml:")
        );
    }
    assert!(!dir.path("results").exists());
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn slow_every_bundled_config_is_valid() {
    let dir = TestDir::new();
    dir.ok("init .");
    for config in std::fs::read_dir(checkout().join("configs")).unwrap() {
        dir.run(&format!(
            "configs/{} --dry-run --set r=0.9",
            config.as_ref().unwrap().file_name().display()
        ))
        .ends(0, "0 done");
    }
    assert!(!dir.path("results").exists());
}

#[test]
fn saved_partitions_have_the_codelength_of_their_row() {
    let dir = TestDir::new();
    dir.ok("lfr --nodes 200 --mixing 0.2 --out net");
    dir.write(
        "own.toml",
        "repetitions = 1\nr = 0\nsave_partitions = true\n[[network]]\n\
         name = 'own'\nlinks = 'net/links.tsv'\ndirected = true",
    );
    dir.ok("own.toml --out out");
    let scored = dir
        .ok("detect net/links.tsv --directed --json --score out/partitions/own/uniform_s1_r0_0.csv")
        .json();
    assert!(dir.read("out/runs.csv").contains(&format!(
        "own,uniform,,1,0,0,{},0,{},,",
        scored["modules"], scored["codelength"]
    )));
}

#[test]
fn a_report_needs_only_the_store_or_the_summary() {
    let dir = TestDir::new();
    dir.ok("small.toml --out run");
    for (folder, names) in [
        ("stored", ["store/plan.json", "store/cells.log"]),
        ("brief", ["summary.csv", "manifest.json"]),
    ] {
        names.iter().for_each(|name| {
            dir.write(
                &format!("{folder}/{name}"),
                dir.read(&format!("run/{name}")),
            )
        });
        dir.ok(&format!("report {folder}"));
        for name in ["modules.svg", "ami.png", "savings.pdf"] {
            let [old, new] = ["run", folder].map(|folder| {
                std::fs::read(dir.path(&format!("{folder}/figures/{name}"))).unwrap()
            });
            assert!(old == new, "{folder}/{name}");
        }
    }
    assert_eq!(dir.tables("stored"), dir.tables("run"));
    dir.write(
        "brief/summary.csv",
        dir.read("run/summary.csv")
            .replacen("small,uniform,,1,0,2,", "small,uniform,,1,0,2,x", 1),
    );
    dir.run("report brief").ends(1, "summary.csv:5: ");
}

#[test]
fn names_stay_text() {
    let dir = TestDir::new();
    let name = "=<script>a&b</script>";
    dir.write("claims.toml", format!("[[claim]]\nid = '{name}'\ntext = '{name}'\n\
         check = {{ network = '{name}', method = 'uniform', metric = 'ami', is = 'at most', value = 1 }}"));
    dir.write(
        "odd.toml",
        format!("claims = 'claims.toml'\n{}", SMALL.replace("small", name)),
    );
    Output::of(
        dir.command("odd.toml --out out --set")
            .arg(format!("title={name}'; rm x")),
    )
    .ends(0, "1 reproduced");
    for file in ["report.html", "figures/ami.svg"].map(|file| dir.read(&format!("out/{file}"))) {
        assert!(file.contains("&lt;script&gt;a&amp;b") && !file.contains("<script"));
    }
    assert!(
        dir.read("out/report.html")
            .contains(r"&lt;/script&gt;'\''; rm x'")
    );
    for file in
        ["runs.csv", "summary.csv", "claims.csv"].map(|file| dir.read(&format!("out/{file}")))
    {
        let rows = Vec::from_iter(file.lines().skip(1));
        assert!(!rows.is_empty() && rows.iter().all(|row| row.starts_with("'=<script>")));
    }
    dir.run("report out").ends(0, "1 reproduced");
}

#[test]
fn industry_is_a_marked_gap_until_its_files_come() {
    let dir = TestDir::new();
    dir.write(
        "both.toml",
        format!("{SMALL}[[network]]\ndataset = 'industry'"),
    );
    dir.run("both.toml --out out")
        .ends(0, "Industry is left out: raw");
    assert!(
        dir.read("out/figures/modules.svg")
            .contains("Data not available")
    );
    assert!(!dir.read("out/runs.csv").contains("industry"));

    dir.write(
        "raw/industry/industry-yh.csv",
        "A,tech\nB,tech\nC,energy\nD,energy\nE,energy\n",
    );
    for (folder, links) in [
        ("once", "A,B,2\nC,B,1\nD,E,1\n"),
        ("twice", "A,B,2\nB,A,2\nB,C,1\nC,B,1\nD,E,1\nE,D,1\n"),
    ] {
        dir.write("raw/industry/industry-yh.rn", links);
        dir.run(&format!("datasets export industry --out {folder}"))
            .ends(0, "3 nodes and 2 links (the paper: 1778 and 14154)");
        assert_eq!(
            dir.read(&format!("{folder}/links.tsv")),
            "source\ttarget\tweight\nA\tB\t2\nB\tC\t1\n"
        );
    }
    dir.run("both.toml --out out").ends(0, "computed 24 cells");
}
