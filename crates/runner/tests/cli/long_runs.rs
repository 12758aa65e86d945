//! Interruptions, changes of mind, and shards.

use std::process::Child;
use std::time::Duration;

use rand::RngExt;

use crate::{TestDir, checkout};

const LONG: &str = "small.toml --set repetitions=150";

impl TestDir {
    fn stored_bytes(&self) -> u64 {
        std::fs::metadata(self.path("out/store/cells.log")).map_or(0, |file| file.len())
    }

    /// Starts a sweep into `out`, and returns once it has stored `bytes` more bytes.
    fn start(&self, arguments: &str, bytes: u64) -> Child {
        let enough = self.stored_bytes() + bytes;
        let mut child = self
            .command(&format!("{arguments} --out out"))
            .spawn()
            .unwrap();
        while self.stored_bytes() < enough && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_micros(500));
        }
        child
    }

    fn finishes_as_a_plain_run(&self, arguments: &str) {
        assert!(
            !self
                .ok(&format!("{arguments} --out out --dry-run"))
                .out
                .contains(" 0 done")
        );
        self.ok(&format!("{arguments} --out out"));
        self.ok(&format!("{arguments} --out plain"));
        assert_eq!(self.tables("out"), self.tables("plain"));
    }
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn slow_twenty_kills_and_torn_lines_lose_nothing() {
    let (dir, mut rng) = (TestDir::new(), priormap_subsample::stream(1, &[]));
    for kill in 0..20 {
        let mut child = dir.start(
            LONG,
            if kill % 4 == 1 {
                0
            } else {
                rng.random_range(1..8000)
            },
        );
        std::thread::sleep(Duration::from_micros(rng.random_range(0..5000)));
        child.kill().unwrap();
        assert!(
            !child.wait().unwrap().success(),
            "the sweep ended before kill {kill}"
        );
        if kill % 5 == 0 {
            let log = std::fs::File::options()
                .write(true)
                .open(dir.path("out/store/cells.log"))
                .unwrap();
            log.set_len(dir.stored_bytes().saturating_sub(rng.random_range(1..60)))
                .unwrap();
        }
    }
    dir.finishes_as_a_plain_run(LONG);
}

#[cfg(unix)]
#[test]
fn failed_writes_and_ctrl_c_lose_nothing() {
    use crate::Output;

    let dir = TestDir::new();
    // A limit on the size of files fails writes as a full disk does: in the plan, then in the log.
    for blocks in [1, 15, 40] {
        let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" {LONG} --out out");
        Output::of(dir.program("sh").args(["-c", &script, crate::PROGRAM]))
            .ends(1, "cannot be written");
    }
    let mut child = dir.start(LONG, 1000);
    Output::of(
        dir.program("sh")
            .args(["-c", &format!("kill -INT {}", child.id())]),
    )
    .ends(0, "");
    assert_eq!(child.wait().unwrap().code(), Some(130));
    dir.finishes_as_a_plain_run(LONG);
}

#[test]
fn a_live_run_holds_its_folder_and_a_dead_one_does_not() {
    let dir = TestDir::new();
    let mut child = dir.start("small.toml --set repetitions=100000", 1);
    let refusals = ["small.toml --out out", "small.toml --out out --fresh"]
        .map(|arguments| dir.run(arguments));
    child.kill().unwrap();
    child.wait().unwrap();
    for refusal in refusals {
        refusal.ends(1, "is in use by another run");
    }
    dir.finishes_as_a_plain_run("small.toml");
}

#[test]
fn a_network_can_have_the_name_of_a_key() {
    let dir = TestDir::new();
    for name in ["name = 'lfr'", ""] {
        dir.write(
            "one.toml",
            format!("r = 0\n[[network]]\n{name}\nlfr = {{ nodes = 200 }}"),
        );
        for key in ["lfr.nodes", "lfr.lfr.nodes"] {
            dir.run(&format!(
                "one.toml --dry-run --set network.{key}=210 --set network.lfr.title=T"
            ))
            .ends(0, "T: 210 nodes");
        }
    }
}

#[test]
fn only_new_cells_are_computed() {
    let dir = TestDir::new();
    dir.run("small.toml --out out --set methods=standard")
        .ends(0, "computed 6 cells");
    dir.run("small.toml --out out --dry-run")
        .ends(0, "6 done, 18 left, which will take about");
    dir.run("small.toml --out out").ends(0, "computed 18 cells");
    dir.run("small.toml --out out --set r=[0.2,0.5]")
        .ends(0, "computed 8 cells");
    dir.run("small.toml --out out --set repetitions=3")
        .ends(0, "computed 12 cells");
    dir.write(
        "small.toml",
        dir.read("small.toml") + "[[network]]\nlfr = { nodes = 210 }",
    );
    dir.run("small.toml --out out").ends(0, "computed 24 cells");
    dir.finishes_as_a_plain_run("small.toml");
}

#[test]
fn other_results_are_never_mixed_in_or_lost() {
    let dir = TestDir::new();
    dir.ok("small.toml --out out");
    let before = dir.tables("out");
    dir.run("small.toml --out out --set seed=2")
        .ends(2, "seed was 1 and is now 2");
    dir.run("small.toml --out out --set trials=9")
        .ends(2, "trials was 3 and is now 9");

    dir.write(
        "out/store/plan.json",
        dir.read("out/store/plan.json")
            .replace("\"algorithm\": ", "\"algorithm\": 90"),
    );
    dir.run("small.toml --out out")
        .ends(2, "the algorithm's version was 90");
    dir.write("out/notes.txt", "mine");
    dir.run("small.toml --out out --set seed=2 --fresh")
        .ends(0, "previous-1");
    assert_eq!(
        (dir.tables("out/previous-1"), dir.read("out/notes.txt")),
        (before, "mine".into())
    );

    dir.write("foreign/summary.csv", "mine");
    dir.run("small.toml --out foreign")
        .ends(2, "holds summary.csv");
}

#[test]
fn a_changed_network_is_the_only_one_computed_again() {
    let dir = TestDir::new();
    let config = format!(
        "save_partitions = true\n{}[[network]]\nlinks = 'links.txt'\nmethods = 'standard'",
        crate::SMALL
    );
    dir.write("own.toml", config);
    dir.write("links.txt", "a b\nb c");
    dir.run("own.toml --out out").ends(0, "computed 30 cells");
    let before = dir.tables("out");

    dir.write("links.txt", "a b\nb c\nc a");
    dir.run("own.toml --out out --dry-run")
        .ends(0, "24 done, 6 left");
    dir.run("own.toml --out out --set seed=2")
        .ends(2, "seed was 1 and is now 2");
    assert!(!dir.path("out/previous-1").exists());
    dir.run("own.toml --out out")
        .ends(0, "in network \"links\", the content has changed: links")
        .ends(0, "previous-1")
        .ends(0, "computed 6 cells");
    dir.ok("own.toml --out plain");
    assert_eq!(dir.tables("out"), dir.tables("plain"));
    assert_ne!(dir.tables("out"), before);

    // What is set aside is a whole run, and what is carried over is stored.
    std::fs::remove_file(dir.path("out/previous-1/runs.csv")).unwrap();
    dir.ok("report out/previous-1");
    assert_eq!(dir.tables("out/previous-1"), before);
    dir.run("own.toml --out out").ends(0, "computed 0 cells");
    assert!(!dir.path("out/previous-2").exists());
}

#[test]
fn shards_merge_to_the_same_bytes() {
    let dir = TestDir::new();
    for shard in 0..3 {
        dir.run(&format!("small.toml --shard {shard}/3 --out s{shard}"))
            .ends(0, "computed 8 cells");
    }
    dir.ok("small.toml --shard 1/3 --set seed=2 --out stale");
    dir.run("merge s0 s2 --out out")
        .ends(1, "8 cells are missing, from shard 1/3");
    dir.run("merge s0 stale s2 --out out")
        .ends(1, "seed was 1 and is now 2");
    dir.ok("merge s2 s0 s1 s0 --out out");
    dir.finishes_as_a_plain_run("small.toml");
}

#[test]
fn a_damaged_plan_is_recovered_and_nothing_is_mixed() {
    let dir = TestDir::new();
    dir.ok("small.toml --out out");
    let (before, plan) = (dir.tables("out"), dir.read("out/store/plan.json"));
    for damaged in ["", "\0\0\0\0", &plan[..plan.len() / 2], "{\"format\": 1}"] {
        dir.write("out/store/plan.json", damaged);
        dir.run("small.toml --out out --set seed=2")
            .ends(2, "seed was 1");
        dir.run("small.toml --out out").ends(0, "computed 0 cells");
        assert_eq!(dir.tables("out"), before);
    }
    // With both gone, the cells could be of any settings.
    dir.write("out/store/plan.json", "");
    dir.write("out/store/plan-copy.json", "");
    dir.run("merge out --out merged").ends(1, "is damaged");
    dir.run("small.toml --out out --set seed=2")
        .ends(0, "computed 24 cells")
        .ends(0, "previous-1");
    assert_eq!(dir.tables("out/previous-1"), before);
}

#[test]
fn a_partition_that_is_cut_short_is_made_again() {
    let (dir, saving) = (
        TestDir::new(),
        "small.toml --set save_partitions=true --shard 0/1 --out out",
    );
    dir.ok(saving);
    let name = "out/partitions/small/standard_r0.5_1.csv";
    let whole = dir.read(name);
    for length in [0, whole.find("\n100,").unwrap() + 1, whole.len() - 1] {
        dir.write(name, &whole[..length]);
        dir.run("merge out --out merged").ends(1, "cut short");
        dir.run(saving).ends(0, "computed 1 cells");
        assert_eq!(dir.read(name), whole);
    }
}

#[test]
fn a_merge_refuses_a_target_that_disagrees() {
    let dir = TestDir::new();
    dir.ok("small.toml --shard 0/1 --out shard");
    dir.ok("merge shard --out out");
    let record = dir.read("out/store/cells.log").lines().next().unwrap()[9..]
        .replace("\"modules\":", "\"modules\":9");
    dir.write(
        "out/store/cells.log",
        format!("{:08x} {record}\n", crc32fast::hash(record.as_bytes())),
    );
    dir.run("merge shard --out out")
        .ends(1, "disagrees with the shards");
    dir.ok("merge shard --out out --fresh");
}

/// The sample was written by the first release. Never regenerate it: add one for each new format.
#[test]
fn the_first_format_opens_and_a_newer_one_is_named() {
    let (dir, sample) = (
        TestDir::new(),
        checkout().join("crates/runner/tests/format-1"),
    );
    let read = |name: &str| std::fs::read_to_string(sample.join(name)).unwrap();
    for (folder, names) in [
        ("stored", ["store/plan.json", "store/cells.log"]),
        ("rows", ["manifest.json", "runs.csv"]),
    ] {
        names
            .iter()
            .for_each(|name| dir.write(&format!("{folder}/{name}"), read(name)));
        dir.ok(&format!("report {folder}"));
        for file in ["runs.csv", "summary.csv"] {
            assert_eq!(
                dir.table_like(&format!("{folder}/{file}"), &read(file)),
                read(file)
            );
        }
    }
    dir.write(
        "newer/store/plan.json",
        r#"{ "format": 99, "anything": "else" }"#,
    );
    dir.run("small.toml --out newer")
        .ends(1, "has format version 99, which is newer");
}

#[test]
fn the_later_formats_open_whole() {
    for format in ["format-2", "format-3"] {
        let (dir, sample) = (
            TestDir::new(),
            checkout().join("crates/runner/tests").join(format),
        );
        let stored = |file: &str| std::fs::read_to_string(sample.join(file)).unwrap();
        for file in ["store/plan.json", "store/cells.log"] {
            dir.write(&format!("old/{file}"), stored(file));
        }
        dir.ok("merge old --out new");
        for file in ["runs.csv", "summary.csv"] {
            assert_eq!(
                dir.table_like(&format!("new/{file}"), &stored(file)),
                stored(file)
            );
        }
        assert!(dir.read("new/runs.csv").ends_with(",observations,,\n"));
    }
}

/// Each version of the algorithm has its golden rows, which it must give to the bit on any processor.
#[test]
fn the_rows_are_those_of_the_algorithms_version() {
    let dir = TestDir::new();
    let folder = checkout().join("crates/runner/tests/golden");
    dir.write(
        "methods.toml",
        std::fs::read_to_string(folder.join("methods.toml")).unwrap(),
    );
    dir.write(
        "plants.csv",
        (0..120).fold("plant,visitor\n".into(), |text: String, row| {
            text + &format!("p{},v{}\n", row % 18, row % 3 + 3 * (row * row % 7))
        }),
    );
    let runs = [
        ("algorithm", "small.toml"),
        ("methods", "methods.toml"),
        (
            "multilevel",
            "methods.toml --set multilevel=true --set level=finest",
        ),
    ];
    for (name, arguments) in runs {
        dir.ok(&format!("{arguments} --out {name}"));
        let manifest: serde_json::Value =
            serde_json::from_str(&dir.read(&format!("{name}/manifest.json"))).unwrap();
        let path = folder.join(format!("{name}-{}.csv", manifest["algorithm"]));
        let rows = dir.read(&format!("{name}/runs.csv"));
        let golden = std::fs::read_to_string(&path).unwrap_or_else(|_| {
            std::fs::write(&path, &rows).unwrap();
            panic!("{} is new; read it, and commit it", path.display())
        });
        assert_eq!(
            dir.table_like(&format!("{name}/runs.csv"), &golden),
            golden,
            "raise ALGORITHM in crates/sweep/src/plan/manifest.rs"
        );
    }
}
