//! Does an assessment doubt the right things? Run with `--nocapture` for the figures in the docs.

use priormap_assess::{Assessment, Options};
use priormap_detect::{Detector, Evidence};
use priormap_lfr::{Parameters, generate};
use priormap_mapeq::Method;
use priormap_network::{Dataset, Direction, Fraction, Labels, Link, Network, Partition};
use priormap_subsample::{Observations, Unit, noisy_labels};
use priormap_sweep::stream;
use rand::RngExt;

/// The defaults, but for the sweep, which has no part in the support.
fn assess(dataset: &Dataset) -> Assessment {
    let mut options = Options::default();
    options.repetitions = 2.try_into().unwrap();
    Assessment::new("test", dataset, &options).unwrap()
}

/// For each node, whether most of its module is from another community, or most of its community
/// is in another module.
fn misplaced(found: &Partition, planted: &Partition) -> Vec<bool> {
    let pieces = found.intersection(planted);
    let sizes = pieces.sizes();
    let piece = |node| sizes[pieces.module_of(node)];
    let outdone = |node, within: &Partition| {
        (0..found.node_count()).any(|other| {
            within.module_of(other) == within.module_of(node) && piece(other) > piece(node)
        })
    };
    (0..found.node_count())
        .map(|node| outdone(node, found) || outdone(node, planted))
        .collect()
}

/// The chance that a misplaced node has less support than a well-placed one.
fn area_under_roc(scores: &[(f64, bool)]) -> f64 {
    let (wrong, right): (Vec<&(f64, bool)>, Vec<_>) = scores.iter().partition(|score| score.1);
    let wins = wrong.iter().flat_map(|wrong| {
        right
            .iter()
            .map(|right| f64::from(right.0.total_cmp(&wrong.0) as i8 + 1) / 2.0)
    });
    wins.sum::<f64>() / (wrong.len() * right.len()) as f64
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn slow_low_support_picks_out_misplaced_nodes() {
    for r in [30, 50, 60, 80].map(Fraction::percent) {
        let mut scores = [Vec::new(), Vec::new(), Vec::new()];
        for seed in 0..5 {
            let made = generate(&Parameters::default(), &mut stream(seed, &[])).unwrap();
            let sample = Observations::new(&made.network, Unit::Multiedges)
                .unwrap()
                .thin(r, &mut stream(seed, &[&r]));
            let assessment = assess(&Dataset::numbered(sample));
            for (scores, finding) in scores.iter_mut().zip(assessment.all_findings()) {
                let wrong = misplaced(&finding.solution.partition, &made.communities);
                scores.extend(
                    finding
                        .support
                        .iter()
                        .flat_map(|support| support.nodes.iter().copied())
                        .zip(wrong),
                );
            }
        }
        // The prior leaves no modules to support at the last r, and there alone.
        let expected = if r < Fraction::percent(80) { 3 } else { 2 };
        assert!(
            scores[..expected].iter().all(|scores| scores.len() >= 1000),
            "r = {r}: no support"
        );
        for (method, scores) in ["auto", "standard", "uniform"]
            .iter()
            .zip(scores)
            .take(expected)
        {
            let (area, wrong) = (
                area_under_roc(&scores),
                scores.iter().filter(|score| score.1).count(),
            );
            println!(
                "r = {r}, {method}: {wrong} of {} nodes misplaced, area under the ROC curve {area:.3}",
                scores.len()
            );
            // So thin a network shatters under `standard`, and then few of its nodes have any support.
            let is_shattered = *method == "standard" && expected == 2;
            assert!(wrong == 0 || area > if is_shattered { 0.65 } else { 0.75 });
        }
    }
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn slow_random_networks_have_no_supported_communities() {
    let (mut clean, mut standard_modules) = (0, Vec::new());
    for seed in 0..100 {
        let rng = &mut stream(seed, &[]);
        let (nodes, degree, spread) = (
            rng.random_range(100..=400),
            rng.random_range(2..=5),
            [0.0, 7.0][seed as usize % 2],
        );
        let link = |_| {
            Link::new(
                rng.random_range(0..nodes),
                rng.random_range(0..nodes),
                libm::exp(rng.random_range(0.0..=spread)),
            )
        };
        let direction = if seed % 4 < 2 {
            Direction::Undirected
        } else {
            Direction::Directed
        };
        let network = Network::new(
            nodes as usize,
            direction,
            (0..nodes * degree / 2).map(link).collect(),
        )
        .unwrap();
        let (dataset, mut quick) = (Dataset::numbered(network), Options::default());
        quick.quick = true;
        clean += usize::from(
            Assessment::new("test", &dataset, &quick)
                .unwrap()
                .supported_modules()
                == 0,
        );
        let standard = quick
            .detector(Method::Standard)
            .detect(Evidence::of(&dataset), quick.seed);
        standard_modules.push(standard.unwrap().module_count());
    }
    standard_modules.sort_unstable();
    println!(
        "{clean} of 100 have no supported communities; standard finds {} in the median",
        standard_modules[50]
    );
    assert!(clean >= 95 && standard_modules[0] > 5);
}

#[test]
fn true_labels_help_and_random_ones_change_nothing() {
    let made = generate(&Parameters::default(), &mut stream(1, &[])).unwrap();
    let observations = Observations::new(&made.network, Unit::Multiedges).unwrap();
    let mut dataset =
        Dataset::numbered(observations.thin(Fraction::percent(90), &mut stream(2, &[])));
    let without_labels = assess(&dataset).recommended().solution.partition.clone();
    let true_labels = Labels::from_partition(&made.communities);
    for (mu, helps) in [(0, true), (100, false)] {
        dataset.labels = Some(noisy_labels(
            &true_labels,
            Fraction::percent(mu),
            &mut stream(3, &[]),
        ));
        let assessment = assess(&dataset);
        assert_eq!(assessment.labels_help(), helps);
        assert_eq!(
            assessment.recommended().solution.partition != without_labels,
            helps
        );
    }
}
