//! Supplied and learned priors, and the assessment of a given method.

use crate::TestDir;

/// Two triangles that share a link, and a node table with an isolated node.
fn with_triangles() -> TestDir {
    let dir = TestDir::new();
    dir.write(
        "links.txt",
        "a b 1\nb c 1\nc a 1\nd e 1\ne f 1\nf d 1\nc d 1\n",
    );
    dir.write("nodes.csv", "node,x\na,0\nb,1\nc,2\nd,3\ne,4\nf,5\ng,6\n");
    dir
}

fn with_lfr(flags: &str) -> TestDir {
    let dir = TestDir::new();
    dir.ok(&format!("lfr --seed 7 --out whole {flags}"));
    dir
}

#[test]
fn under_standard_a_prior_is_more_links() {
    let dir = with_triangles();
    dir.write("prior.csv", "source,target,count\nb,a,2\ng,f,1.5\nb,a,1\n");
    dir.write("sum.txt", dir.read("links.txt") + "b a 6\ng f 3\n");
    for flags in [
        "--directed",
        "--undirected",
        "--multilevel",
        "--modules 3",
        "--markov-time 2",
    ] {
        let detect = |links| {
            dir.ok(&format!(
                "detect {links} --nodes nodes.csv --method standard --json {flags}"
            ))
            .json()
        };
        let (with_prior, summed) = (
            detect("links.txt --prior prior.csv --strength 2"),
            detect("sum.txt"),
        );
        for key in ["codelength", "modules", "levels"] {
            assert_eq!(with_prior[key], summed[key], "{flags}: {key}");
        }
        assert_eq!(
            (&with_prior["links"], &with_prior["isolated"]),
            (&7.into(), &1.into())
        );
    }
}

#[test]
fn a_prior_is_read_as_users_save_it() {
    let dir = with_triangles();
    let codelength = |text: &str| {
        dir.write("prior.csv", text);
        dir.ok("detect links.txt --prior prior.csv --json").json()["codelength"].clone()
    };
    let clean = codelength("a f 2.5\nb e 1\n");
    assert_ne!(clean, codelength("a f 0\n"));
    for text in [
        "\u{feff}Source;Target;Weight\r\na;f;2,5\r\nb;e;1\r\n",
        ",source,target,pseudo\n0,a,f,2.5\n1,b,e,1\n",
        "\"i\"\t\"j\"\t\"gamma\"\n\"f\"\t\"a\"\t2.5\n\"b\"\t\"e\"\t1e0\n",
        "# a comment\nnote,count,from,to\nx,2.5,a,f\ny,1,b,e\n",
    ] {
        assert_eq!(codelength(text), clean, "{text}");
    }
}

#[test]
fn a_wrong_prior_is_refused_with_its_line() {
    let dir = with_triangles();
    dir.write("sides.txt", "p x\np y\nq y\n");
    for (links, text, words) in [
        (
            "links.txt",
            "a b 1\nb z 1\n",
            "prior.txt:2: node \"z\" is not in the network",
        ),
        (
            "links.txt",
            "y z 1\nb a 1\n",
            "prior.txt:1: node \"y\" is not in the network",
        ),
        (
            "links.txt",
            "a b 1\n\nb c -2\n",
            "prior.txt:3: \"-2\" is negative",
        ),
        (
            "links.txt",
            "a b 1\nb c nan\n",
            "prior.txt:2: \"nan\" is not a pseudo-count",
        ),
        ("links.txt", "a b 1 2\n", "several columns"),
        (
            "sides.txt --two-mode",
            "q x 1\np q 1\n",
            "prior.txt:2: \"p\" and \"q\" are both of type",
        ),
    ] {
        dir.write("prior.txt", text);
        dir.run(&format!("detect {links} --prior prior.txt"))
            .ends(1, words);
    }
    dir.write("prior.txt", "a b 1\n");
    for command in [
        "detect --method auto",
        "detect --method modularity",
        "detect --view roots",
        "assess --json",
    ] {
        dir.run(&format!("{command} links.txt --prior prior.txt"))
            .ends(2, "--prior applies only");
    }
}

#[test]
fn a_sweep_records_its_prior() {
    let dir = with_triangles();
    dir.write("prior.txt", "a f 9\nb e 9\nc d 9\n");
    dir.write(
        "p.toml",
        "repetitions = 1\nr = 0\nmethods = ['standard']\nstrength = [0.001, 1]\n\
         [[network]]\nlinks = 'links.txt'\nprior = 'prior.txt'\n",
    );
    dir.ok("p.toml --out run");
    let runs = dir.table_like("run/runs.csv", "strength,modules");
    assert_eq!(runs, "strength,modules\n0.001,2\n1,3\n");
    dir.write("prior.txt", "a f 8\n");
    dir.run("p.toml --out run")
        .ends(0, "the content has changed: prior");
}

#[test]
fn learned_keeps_modules_that_uniform_loses() {
    let dir = with_lfr("");
    dir.ok("thin whole/links.tsv --nodes whole/nodes.tsv --directed --remove 0.75 --out thin");
    let detect = |flags| {
        dir.ok(&format!(
            "detect thin/links.tsv --nodes thin/nodes.tsv --directed --json {flags}"
        ))
    };
    assert_eq!(detect("--method uniform").json()["modules"], 1);
    let learned = detect("--method learned --label-column none --threads 1");
    assert_eq!(
        learned.out,
        detect("--method learned --label-column none --threads 3").out
    );
    let (learned, labelled) = (
        learned.json(),
        detect("--method learned --label-column community").json(),
    );
    assert!(learned["ami"].as_f64().unwrap() > 0.85, "{learned}");
    assert!(learned["prior_shares"]["label"].is_null());
    assert!(
        labelled["prior_shares"]["label"].as_f64().unwrap() > 0.4,
        "{labelled}"
    );
    assert_eq!(labelled["ami_steered_by_labels"], true);
}

#[test]
fn coordinates_explain_the_links_of_a_spatial_network() {
    let dir = TestDir::new();
    // In a square grid, two steps never reach a neighbour. `z` has nothing to do with the grid.
    let node = |node| format!("{node},{},{},{}\n", node % 20, node / 20, node * 7919 % 401);
    dir.write(
        "nodes.csv",
        "node,x,y,z\n".to_string() + &(0..400).map(node).collect::<String>(),
    );
    let links = (0..380)
        .filter(|node| node % 20 < 19)
        .map(|node| format!("{node} {}\n{node} {}\n", node + 1, node + 20));
    dir.write("grid.txt", links.collect::<String>());
    let run = |flags: &str| dir.run(&format!("detect grid.txt --nodes nodes.csv --json {flags}"));
    let share = |columns| {
        run(&format!("--method learned --near-columns {columns}")).json()["prior_shares"]["near"]
            .as_f64()
            .unwrap()
    };
    assert!(share("x,Y") > 0.9 && share("z") < 0.1);
    run("--method learned --near-columns x,w").ends(1, "there is no column \"w\"");
    dir.write("nodes.csv", "node;x;y\n0;1,500;1,500\n1;2;0,25\n");
    run("--method learned --near-columns x").ends(1, "\"1,500\" in \"x\", which is ambiguous");
    run("--method learned --near-columns y").ends(0, "2 nodes have coordinates");
    run("--near-columns y").ends(2, "give --method learned");
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn slow_a_given_method_is_assessed_on_the_partition_of_detect() {
    let dir = with_lfr("--nodes 300 --mixing 0.1");
    for method in [
        "learned",
        "uniform --strength 0.5",
        "modularity --resolution 2",
        "blocks",
    ] {
        let input =
            format!("whole/links.tsv --directed --method {method} --format csv --force --json");
        let found = dir.ok(&format!("detect {input} --out found")).json();
        let assessed = dir
            .ok(&format!("assess {input} --out assessed --repetitions 2"))
            .json();
        for key in ["method", "model", "modules", "codelength", "prior_shares"] {
            assert_eq!(assessed[key], found[key], "{method}: {key}");
        }
        assert_eq!(
            (&assessed["verdict"], &assessed["significant"]),
            (&"groups".into(), &true.into()),
            "{method}"
        );
        assert_eq!(
            dir.table_like("assessed/recommended.csv", "node,module"),
            dir.table_like("found/links.csv", "node,module")
        );
        assert!(
            dir.read("assessed/methods.md")
                .contains(found["model"].as_str().unwrap())
        );
        let rows = dir.table_like("assessed/methods.csv", "method");
        assert_eq!(
            rows.lines().filter(|row| *row == found["method"]).count(),
            1
        );
    }
    dir.run("assess whole/links.tsv --json --method uniform --scale fine")
        .ends(2, "--scale has no effect");
    dir.run("assess whole/links.tsv --json --method metadata")
        .ends(2, "needs node labels");
}

#[test]
fn spurious_modules_of_a_given_method_fail_the_test() {
    let dir = with_lfr("--nodes 300 --mixing 0.9 --weight-mixing 0.9");
    dir.ok("thin whole/links.tsv --directed --remove 0.9 --out thin");
    let assess = |method| {
        dir.ok(&format!(
            "assess thin/links.tsv --directed --json --quick --method {method}"
        ))
        .json()
    };
    let (standard, uniform) = (assess("standard"), assess("uniform"));
    assert!(standard["modules"].as_u64().unwrap() > 10 && uniform["modules"] == 1);
    assert!(
        [standard, uniform]
            .iter()
            .all(|own| own["verdict"] == "chance" && own["supported_modules"] == 0)
    );
}

#[cfg(unix)]
#[test]
fn a_command_sees_noisy_labels_and_a_strength_but_not_the_known_groups() {
    let dir = with_triangles();
    dir.write(
        "nodes.csv",
        "node,club,copy,age\na,p,1,30\nb,p,1,31\nc,p,1,30\nd,q,2,31\ne,q,2,30\nf,q,2,31\ng,q,2,\n",
    );
    // Each label is a module.
    dir.write("mine.sh", "cp $1 seen-$4.tsv; echo $3 >> strengths; awk -F'\\t' 'NR > 1 { print $1, \"m\" $4 }' $1 > $2\n");
    let detector = |name, more| {
        format!(
            "[[detector]]\nname = '{name}'\ncommand = ['sh', 'mine.sh', '{{node_table}}', '{{partition}}', {more}\n"
        )
    };
    let config =
        "repetitions = 1\nr = 0\nmethods = ['learned', 'blind']\nmu = [0, 1]\nstrength = [1, 2]\n"
            .to_string()
            + &detector("learned", "'{strength}', 'labelled']\nlabels = true")
            + &detector("blind", "'none', 'blind']")
            + "[[network]]\nlinks = 'links.txt'\nnodes = 'nodes.csv'\nlabel_column = 'club'\ntruth_column = 'club'\n";
    dir.write("d.toml", config);
    dir.ok("d.toml --out run --allow-commands --threads 1");
    assert!(
        dir.read("seen-blind.tsv")
            .starts_with("node\tname\ttype\tlabel\tage\n1\ta\t\t\t30\n")
    );
    assert!(dir.read("strengths").lines().any(|line| line == "2.0"));
    let runs = dir.table_like("run/runs.csv", "method,mu,strength,ami");
    assert!(
        runs.contains("learned,0,2,1\n")
            && runs.contains("learned,1,2,")
            && !runs.contains("learned,1,2,1\n"),
        "{runs}"
    );
    dir.ok("report run");
}

#[test]
fn inputs_that_change_a_prior_get_a_warning() {
    let dir = with_triangles();
    assert!(
        !dir.ok("detect links.txt --nodes nodes.csv")
            .err
            .contains("isolated nodes to")
    );
    dir.write(
        "many.csv",
        dir.read("nodes.csv") + "h,1\ni,1\nj,1\nk,1\nl,1\nm,1\n",
    );
    dir.run("detect links.txt --nodes many.csv")
        .ends(0, "adds 7 isolated nodes to the 6");
    dir.write("sides.txt", "p x\np y\nq y\n");
    for (label, is_warned) in [("", true), ("red", false)] {
        dir.write(
            "sides.csv",
            format!("node,type,label\np,user,red\nq,user,blue\nx,item,{label}\ny,item,\n"),
        );
        assert_eq!(
            dir.ok("detect sides.txt --nodes sides.csv")
                .err
                .contains("only nodes of type \"user\""),
            is_warned
        );
    }
}
