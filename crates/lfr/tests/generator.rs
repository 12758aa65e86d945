//! Generated networks against what was asked for.

use priormap_lfr::{Benchmark, DegreeRule, LfrError, Parameters, Statistics, Weights, generate};
use priormap_network::Direction;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn build(seed: u64, change: impl FnOnce(&mut Parameters)) -> Result<Benchmark, LfrError> {
    let mut parameters = Parameters::default();
    change(&mut parameters);
    generate(&parameters, &mut ChaCha8Rng::seed_from_u64(seed))
}

fn original(seed: u64) -> Statistics {
    build(seed, |p| p.degree_rule = DegreeRule::Original)
        .unwrap()
        .statistics
}

#[test]
fn the_original_rule_gives_the_original_programs_statistics() {
    let runs: Vec<_> = (1..=20).map(original).collect();
    let check = |name: &str, value: fn(&Statistics) -> f64, expected: f64, tolerance: f64| {
        let mean = runs.iter().map(value).sum::<f64>() / 20.0;
        println!("{name}: {mean:.4}");
        assert!((mean - expected).abs() <= tolerance, "{name}: {mean}");
    };
    check("communities", |s| s.communities as f64, 30.2, 1.0);
    check("links per node", |s| s.mean_degree, 7.92, 0.22);
    check("smallest in-degree", |s| s.min_degree as f64, 3.0, 0.0);
    check("in-degree sd", |s| s.in_degree_sd, 7.9, 0.79);
    check("out-degree sd", |s| s.out_degree_sd, 0.0, 1.0);
    // The original falls just short of the requested 0.4, at 0.399 ± 0.001. Ours meets the request.
    check("links that cross", |s| s.mixing, 0.4, 0.0005);
    check("weight that crosses", |s| s.weight_mixing, 0.4, 0.01);
    check("its sd", |s| s.weight_mixing_sd, 0.0, 0.01);
    check("strength error", |s| s.strength_error, 0.0, 0.01);
    check("fitted weight", |s| s.mean_fitted_weight, 4.29, 0.08);
    check("rounded weight", |s| s.mean_weight, 4.82, 0.08);
}

#[test]
fn no_seed_fails_on_the_papers_parameters() {
    for seed in 0..1000 {
        for statistics in [original(seed), build(seed, |_| {}).unwrap().statistics] {
            assert!(
                (statistics.mixing - 0.4).abs() < 0.01
                    && statistics.min_size >= 20
                    && statistics.max_size <= 50
            );
        }
    }
}

#[test]
fn the_default_rule_meets_degree_and_mixing() {
    for direction in [Direction::Directed, Direction::Undirected] {
        for (nodes, seeds) in [(300, 30), (1000, 5), (100_000, 1)] {
            for (mixing, seed) in [0.1, 0.4, 0.7]
                .into_iter()
                .flat_map(|mixing| (0..seeds).map(move |seed| (mixing, seed)))
            {
                let made = build(seed, |p| {
                    (p.nodes, p.mixing, p.direction) = (nodes, mixing, direction)
                })
                .unwrap_or_else(|error| panic!("{direction:?} {nodes} {mixing} {seed}: {error}"));
                let statistics = &made.statistics;
                assert!(
                    (statistics.mean_degree / 7.0 - 1.0).abs() < 0.02,
                    "{statistics:?}"
                );
                assert!((statistics.mixing - mixing).abs() < 0.01, "{statistics:?}");
                assert!(
                    made.network
                        .links()
                        .iter()
                        .all(|link| link.source != link.target)
                );
            }
        }
    }
}

#[test]
fn weights_are_of_the_kind_asked_for() {
    let weights = |kind| {
        build(1, |p| p.weights = kind)
            .unwrap()
            .network
            .links()
            .iter()
            .map(|link| link.weight)
            .collect::<Vec<_>>()
    };
    assert!(
        weights(Weights::Unweighted)
            .iter()
            .all(|&weight| weight == 1.0)
    );
    assert_eq!(
        weights(Weights::Real)
            .iter()
            .map(|weight| weight.ceil())
            .collect::<Vec<_>>(),
        weights(Weights::Integer)
    );
    let statistics = build(1, |p| p.weight_mixing = Some(0.1))
        .unwrap()
        .statistics;
    assert!((statistics.weight_mixing - 0.1).abs() < 0.01);
}

#[test]
fn impossible_parameters_are_named() {
    let blamed = |change: fn(&mut Parameters)| build(1, change).unwrap_err().parameter;
    assert_eq!(blamed(|p| p.mean_degree = 60.0), "mean_degree");
    assert_eq!(blamed(|p| p.mean_degree = 1.5), "mean_degree");
    assert_eq!(blamed(|p| p.mixing = f64::NAN), "mixing");
    assert_eq!(blamed(|p| p.max_degree = 200), "max_size");
    assert_eq!(
        blamed(|p| (p.min_size, p.max_size) = (300, 310)),
        "min_size"
    );
    assert_eq!(
        blamed(|p| (p.mean_degree, p.mixing) = (48.0, 0.05)),
        "max_degree"
    );
    assert_eq!(blamed(|p| p.nodes = usize::MAX), "nodes");
}

#[test]
fn odd_parameters_give_a_network_or_an_error() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut made = 0;
    for seed in 0..1500 {
        let result = build(seed, |p| {
            p.nodes = rng.random_range(2..80);
            p.max_degree = rng.random_range(1..p.nodes);
            p.mean_degree = rng.random_range(1.0..=p.max_degree as f64);
            p.max_size = rng.random_range(1..=p.nodes);
            p.min_size = rng.random_range(1..=p.max_size);
            p.mixing = f64::from(rng.random_range(0..=4)) / 4.0;
            p.direction = [Direction::Directed, Direction::Undirected][seed as usize % 2];
        });
        if let Ok(benchmark) = result {
            assert!(
                benchmark.statistics.strength_error.is_finite()
                    && benchmark.statistics.mean_weight.is_finite()
            );
            made += 1;
        }
    }
    assert!(made > 200, "{made}");
}

#[test]
fn every_node_has_a_link() {
    let mut parameters = Parameters::default();
    (
        parameters.nodes,
        parameters.mean_degree,
        parameters.max_degree,
    ) = (300, 2.0, 8);
    for direction in [Direction::Undirected, Direction::Directed] {
        parameters.direction = direction;
        for seed in 0..100 {
            let made = priormap_lfr::generate_from_seed(&parameters, seed).unwrap();
            assert_eq!(made.network.isolated_count(), 0, "{direction:?} {seed}");
        }
    }
}
