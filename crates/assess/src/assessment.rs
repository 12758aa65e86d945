//! Running every method, the sweep and the resamples.

use std::sync::atomic::{AtomicU64, Ordering};

use priormap_detect::{Choice, Detection, Evidence};
use priormap_mapeq::Method;
use priormap_network::{Dataset, Fraction};
use priormap_subsample::{Observations, Unit};
use priormap_sweep::{Interval, Point, Results, Series, Settings, Sweep};

use crate::remarks::{note_on_self_links, note_on_unlinked};
use crate::{AssessError, Finding, Options, Support};

/// Hears of a stage's units, how many are done, and how many there are.
type Progress<'a> = &'a (dyn Fn(&'static str, u64, u64) + Sync);

/// The shares of the observations that the sweep removes, in percent.
const REMOVED: [u32; 11] = [0, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90];

/// All that is found out about a network.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assessment {
    /// The settings.
    pub options: Options,
    /// What `auto` makes of the network. This is what is recommended.
    pub auto: Finding,
    /// For comparison: `standard`, then the priors that apply, the richest last.
    pub findings: Vec<Finding>,
    /// The held-out savings with labels less those without, if there are labels.
    pub label_gain: Option<Interval>,
    /// The sweep.
    pub results: Results,
    /// What the user should know of the network's unlinked nodes and self-links.
    pub(crate) remarks: Vec<String>,
}

impl Assessment {
    /// Assesses a network, on all of rayon's threads. The name is only shown, and steers nothing.
    ///
    /// # Errors
    /// If a method has no flows on the network.
    pub fn new(name: &str, dataset: &Dataset, options: &Options) -> Result<Self, AssessError> {
        Self::with_progress(name, dataset, options, &|_, _, _| {})
    }

    /// As [`new`](Self::new). `progress` hears of each stage's units, how many are done, and how
    /// many there are.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn with_progress(
        name: &str,
        dataset: &Dataset,
        options: &Options,
        progress: Progress,
    ) -> Result<Self, AssessError> {
        let mut options = *options;
        if Observations::new(&dataset.network, options.thinning).is_err() {
            options.thinning = Unit::Links;
        }
        let evidence = Evidence::of(dataset);
        let methods = applicable(dataset);
        let detect = |&method: &Method| {
            let mut detector = priormap_detect::Options::new(method);
            detector.trials = options.trials;
            detector.multilevel = options.multilevel;
            detector.parallel = true;
            let report = |share: f64| progress("steps", (100.0 * share) as u64, 100);
            detector.detect_with_progress(evidence, options.seed, &report)
        };
        let detections: Vec<Detection> = [Method::Auto]
            .iter()
            .chain(&methods)
            .map(detect)
            .collect::<Result<_, _>>()?;
        let supports = supports(evidence, &detections, &options, progress)?;
        let results = sweep(name, dataset, &methods, &options, progress)?;

        let significant = detections[0]
            .choice()
            .is_some_and(|choice| choice.significant);
        let finding = |(detection, support): (Detection, _)| {
            let method = detection.method();
            let has_margin = detection.module_count() > 1 && method.is_regularized();
            Finding {
                method,
                solution: detection.solution().clone(),
                held_out: Interval::of_mean(&savings(&results, method)),
                margin: has_margin.then(|| margin(&results, method)),
                support,
                significant,
                detection,
            }
        };
        let mut findings: Vec<Finding> =
            detections.into_iter().zip(supports).map(finding).collect();
        let auto = findings.remove(0);
        let network = &dataset.network;
        Ok(Self {
            options,
            auto,
            findings,
            label_gain: label_gain(&results, dataset),
            results,
            remarks: [note_on_unlinked(network), note_on_self_links(network)]
                .into_iter()
                .flatten()
                .collect(),
        })
    }

    /// The finding of `auto`, and then the others.
    pub fn all_findings(&self) -> impl Iterator<Item = &Finding> + Clone {
        [&self.auto].into_iter().chain(&self.findings)
    }

    /// The test against chance, and what `auto` chose.
    pub fn choice(&self) -> &Choice {
        self.auto
            .detection
            .choice()
            .expect("`auto` always says what it chose")
    }
}

/// The support of each detection that has modules.
fn supports(
    evidence: Evidence,
    detections: &[Detection],
    options: &Options,
    progress: Progress,
) -> Result<Vec<Option<Support>>, AssessError> {
    let has_modules = |detection: &&Detection| detection.module_count() > 1;
    let total =
        detections.iter().filter(has_modules).count() as u64 * u64::from(options.resamples.get());
    let done = AtomicU64::new(0);
    let tick = || progress("resamples", done.fetch_add(1, Ordering::Relaxed) + 1, total);
    let measure = |detection| Support::measure(evidence, detection, options, &tick);
    detections
        .iter()
        .map(|detection| Some(detection).filter(has_modules).map(measure).transpose())
        .collect()
}

/// `standard`, then the priors that the dataset allows, the richest last.
fn applicable(dataset: &Dataset) -> Vec<Method> {
    let mut methods = vec![Method::Standard, Method::Uniform];
    methods.extend(dataset.types.as_ref().map(|_| Method::Bipartite));
    methods.extend(dataset.labels.as_ref().map(|_| Method::Metadata));
    methods
}

fn sweep(
    name: &str,
    dataset: &Dataset,
    methods: &[Method],
    options: &Options,
    progress: Progress,
) -> Result<Results, AssessError> {
    let mut settings = Settings::default();
    settings.title = name.into();
    settings.seed = options.seed;
    settings.repetitions = options.repetitions;
    settings.trials = Options::default().trials;
    settings.r = REMOVED.map(Fraction::percent).into();
    let series = methods.iter().copied().map(Series::new).collect();
    // A network's name seeds its samples, so every network is swept under the same one.
    let sweep = Sweep::of_dataset(
        "network",
        dataset.clone(),
        series,
        options.thinning,
        settings,
    );
    let mut results = sweep.results_with_progress(|done, total| progress("cells", done, total))?;
    for network in &mut results.manifest.networks {
        network.name = name.into();
        network.title = name.into();
    }
    for point in &mut results.points {
        point.network = name.into();
    }
    Ok(results)
}

fn curve(results: &Results, method: Method) -> impl Iterator<Item = &Point> {
    results
        .points
        .iter()
        .filter(move |point| point.series.method == method)
}

/// A method's held-out savings in each repetition, with nothing removed.
fn savings(results: &Results, method: Method) -> Vec<f64> {
    let runs = curve(results, method).take(1).flat_map(|point| &point.runs);
    runs.map(|(_, outcome)| outcome.savings).collect()
}

fn margin(results: &Results, method: Method) -> Fraction {
    let half_keep_modules = |point: &&Point| {
        let keeping = point.runs.iter().filter(|(_, outcome)| outcome.modules > 1);
        2 * keeping.count() >= point.runs.len()
    };
    let last = curve(results, method).take_while(half_keep_modules).last();
    last.map_or(Fraction::ZERO, |point| point.r)
}

fn label_gain(results: &Results, dataset: &Dataset) -> Option<Interval> {
    let blind = if dataset.types.is_some() {
        Method::Bipartite
    } else {
        Method::Uniform
    };
    let pairs = savings(results, Method::Metadata)
        .into_iter()
        .zip(savings(results, blind));
    let gains: Vec<f64> = pairs.map(|(with, without)| with - without).collect();
    Interval::of_mean(&gains)
}
