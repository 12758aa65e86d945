//! The stages of an assessment: the verdict, and a comparison with the paper's methods that does not affect it.

use priormap_detect::{Blocks, Choice, Detection, Detector, Evidence, Scale, View};
use priormap_mapeq::Method;
use priormap_network::sort::Sort;
use priormap_network::{Dataset, Fraction};
use priormap_subsample::{Observations, Unit, stream};
use priormap_sweep::{Interval, Results, Spread};
use rand::Rng;

use crate::comparison::Comparison;
use crate::remarks::{note_on_self_links, note_on_small_components, note_on_unlinked};
use crate::roles::BlockModel;
use crate::study::{Progress, Study};
use crate::{AssessError, Conclusion, Finding, Options, Roles, Sharpness, conclusion, stability};

/// Extra seeds: min(4, 200,000 / links). Half of them are enough if they give the same number of modules as the first.
const OTHER_SEEDS: usize = 4;

/// Other seeds are tried only if the gain reaches a quarter of its threshold, below which none would pass. Above four
/// times the threshold none would fail, so a quick assessment tries none.
const IN_QUESTION: f64 = 0.25;

/// Below 200 links, a fold has a few dozen, and the tests miss all but the plainest groups.
const FEW_LINKS: usize = 200;

/// The result of an assessment.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assessment {
    /// The settings.
    pub options: Options,
    /// The partition of `auto`, or of the method that was given. It is recommended unless the verdict is `roles`.
    pub auto: Finding,
    /// The same at each scale that the held-out links support, from the coarsest, whatever is recommended. The verdict rests
    /// on these. Empty if the network has no modules.
    pub scales: Vec<(Scale, Finding)>,
    /// The statistics of the block model.
    pub roles: Roles,
    /// The blocks, if they predict clearly better than the modules. They are recommended if the verdict is `roles`.
    pub blocks: Option<Finding>,
    /// The test and the affinities of the block model, with the number of blocks that it chose.
    pub(crate) block_model: Blocks,
    /// Always None. The [borders](Finding::borders) have taken its place.
    pub sharpness: Option<Sharpness>,
    /// The number of modules at the default scale with this seed, and then with a few others.
    pub counts_by_seed: Vec<usize>,
    /// The AMI of the recommended modules with those that are found once a fraction of the links is lost.
    pub stabilities: Vec<(Fraction, Spread)>,
    /// The verdict.
    pub verdict: Conclusion,
    /// Whether the network has too few links for a failed test to mean much.
    pub is_too_small: bool,
    /// For comparison: `standard`, then the priors that apply, the richest last. Empty if the assessment is quick.
    pub findings: Vec<Finding>,
    /// The held-out savings with labels less those without, if there are labels.
    pub label_gain: Option<Interval>,
    /// The sweep.
    pub results: Results,
    /// Each of `auto`'s modules' number in the files, which count from 1 by decreasing flow.
    pub(crate) numbers: Vec<usize>,
    /// The links between different nodes of the core, without their directions.
    pub(crate) tested_links: usize,
    pub(crate) tested_nodes: usize,
    /// Whether the network was given with two modes.
    pub(crate) has_types: bool,
    pub(crate) has_labels: bool,
    pub(crate) model: String,
    choice: Choice,
    /// Notes on the network's isolated nodes, small components and self-links.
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
        options.has_pseudo_counts = dataset.prior.is_some();
        if Observations::new(&dataset.network, options.thinning).is_err() {
            options.thinning = Unit::Links;
        }
        let study = Study::new(Evidence::of(dataset), options, progress)?;
        let answer = match options.given_method() {
            Some(method) => Answer::of_method(&study, method)?,
            None => Answer::of(&study)?,
        };
        let mut comparison = Comparison::of(&study, name, dataset)?;
        for finding in &mut comparison.findings {
            (finding.beats_chance, finding.is_confirmed) =
                (answer.auto.beats_chance, answer.auto.is_confirmed);
        }
        let network = &dataset.network;
        let remarks = [
            note_on_unlinked(network),
            note_on_small_components(network, &study.core),
            note_on_self_links(network),
        ];
        let ranking = answer.auto.detection.ranking(network);
        let members = answer.auto.solution.partition.members();
        let tested_links = View::Links.of(study.core.evidence().network).links().len();
        let mut assessment = Self {
            model: String::new(),
            choice: answer.choice,
            options,
            auto: answer.auto,
            scales: answer.scales,
            roles: answer.model.roles,
            blocks: answer.blocks,
            block_model: answer.model.outcome,
            has_types: dataset.types.is_some(),
            has_labels: dataset.labels.is_some(),
            sharpness: None,
            counts_by_seed: answer.counts_by_seed,
            stabilities: answer.stabilities,
            verdict: answer.verdict,
            is_too_small: tested_links < FEW_LINKS,
            tested_links,
            tested_nodes: study.core.nodes().len(),
            numbers: members
                .iter()
                .map(|nodes| ranking.path(nodes[0] as usize)[0])
                .collect(),
            findings: comparison.findings,
            label_gain: comparison.label_gain,
            results: comparison.results,
            remarks: remarks.into_iter().flatten().collect(),
        };
        assessment.model = assessment.recommended().detection.model(study.evidence);
        Ok(assessment)
    }

    /// The borders of the recommended modules that were read: their two numbers, from 1 by decreasing flow, and their openness.
    pub fn borders(&self) -> Vec<([usize; 2], f64)> {
        let numbered = |&(pair, openness): &([usize; 2], f64)| {
            let [a, b] = pair.map(|module| self.numbers[module]);
            ([a.min(b), a.max(b)], openness)
        };
        let pairs = self
            .recommended()
            .borders
            .iter()
            .flat_map(|borders| &borders.pairs);
        let mut borders = Vec::from_iter(pairs.map(numbered));
        borders.order_by_key(|border| border.0);
        borders
    }

    /// The links that the tests had: those between different nodes, without directions or small components.
    pub fn tested_links(&self) -> usize {
        self.tested_links
    }

    /// The number of nodes in the core, which excludes isolated nodes and small connected components.
    pub fn tested_nodes(&self) -> usize {
        self.tested_nodes
    }

    /// The recommended finding, and then the others.
    pub fn all_findings(&self) -> impl Iterator<Item = &Finding> + Clone {
        let mut ours = [Some(&self.auto), self.blocks.as_ref()];
        ours.rotate_left(usize::from(self.verdict == Conclusion::Roles));
        ours[1] = ours[1].filter(|_| self.options.given_method().is_none());
        ours.into_iter().flatten().chain(&self.findings)
    }

    /// The significance test, and the model that `auto` chose or that was given.
    pub fn choice(&self) -> &Choice {
        &self.choice
    }
}

/// The measurements behind the verdict and the recommendation. Its fields are those of [`Assessment`].
struct Answer {
    choice: Choice,
    auto: Finding,
    scales: Vec<(Scale, Finding)>,
    model: BlockModel,
    blocks: Option<Finding>,
    counts_by_seed: Vec<usize>,
    stabilities: Vec<(Fraction, Spread)>,
    verdict: Conclusion,
}

impl Answer {
    fn of(study: &Study) -> Result<Self, AssessError> {
        let (evidence, options) = (study.evidence, study.options);
        let report = |share: f64| (study.progress)("steps of auto", (100.0 * share) as u64, 100);
        let (found, offered) = options.detector(Method::Auto).detect_scales(
            evidence,
            Scale::ALL,
            options.seed,
            &report,
        )?;
        let mut scales = Vec::new();
        for (scale, found) in offered {
            let units = match scale {
                Scale::Coarse => "resamples at the coarse scale",
                Scale::Fine => "resamples at the fine scale",
                _ => "resamples",
            };
            let is_main = [Scale::Default, options.scale].contains(&scale);
            let resamples = study.resamples(if is_main {
                1
            } else {
                study.budget.scale_divisor
            });
            scales.push((scale, study.finding(found, resamples, units)?));
        }
        let default = scales.iter().find(|(scale, _)| *scale == Scale::Default);
        let count = default.map_or(1, |(_, finding)| {
            finding.tested.iter().filter(|&&nodes| nodes > 0).count()
        });
        let counts_by_seed = counts_by_seed(study, choice_of(&found), count)?;
        let beats_chance = choice_of(&found).significant;
        let model = BlockModel::of(study, choice_of(&found).bits)?;
        let measured = Vec::from_iter(scales.iter().filter_map(|(_, finding)| finding.measured()));
        let verdict = conclusion::verdict(beats_chance, &measured, Some(&model.roles));

        let same = scales
            .iter()
            .find(|(_, other)| other.detection.choice() == found.choice());
        let mut auto = match same {
            Some((_, same)) => same.clone(),
            None => study.finding(found, options.resamples, "resamples")?,
        };
        for finding in scales
            .iter_mut()
            .map(|(_, finding)| finding)
            .chain([&mut auto])
        {
            (finding.beats_chance, finding.is_confirmed) =
                (beats_chance, verdict == Conclusion::Groups);
        }
        let mut blocks = model.finding(study, verdict == Conclusion::Roles)?;
        if let Some(finding) = &mut blocks {
            (finding.beats_chance, finding.is_confirmed) = (true, model.roles.are_found());
        }
        let recommended = blocks
            .as_ref()
            .filter(|_| verdict == Conclusion::Roles)
            .unwrap_or(&auto);
        let stabilities = stability::curve(study, &recommended.detection)?;
        Ok(Self {
            choice: choice_of(&auto.detection).clone(),
            auto,
            scales,
            model,
            blocks,
            counts_by_seed,
            stabilities,
            verdict,
        })
    }

    /// The same for the partition that `detect` finds with one method. Only `blocks` can then have the verdict `roles`.
    fn of_method(study: &Study, method: Method) -> Result<Self, AssessError> {
        let (detector, seed) = (study.options.detector(method), study.options.seed);
        let mut auto = study.finding(
            detector.detect(study.evidence, seed)?,
            study.options.resamples,
            "resamples",
        )?;
        let choice = detector.test(study.evidence, &study.core, seed)?;
        let model = BlockModel::of(study, choice.bits)?;
        let has_modules = auto.solution.modules > 1;
        auto.beats_chance = choice.significant && has_modules;
        let are_blocks = has_modules && !method.finds_dense_modules();
        let roles = are_blocks.then_some(&model.roles);
        let verdict = conclusion::verdict(auto.beats_chance, auto.measured().as_slice(), roles);
        auto.is_confirmed = matches!(verdict, Conclusion::Groups | Conclusion::Roles);
        auto.beats_chance |= auto.is_confirmed;
        let are_roles = verdict == Conclusion::Roles;
        Ok(Self {
            choice,
            scales: Vec::from_iter(
                (has_modules && !are_roles).then(|| (Scale::Default, auto.clone())),
            ),
            blocks: are_roles.then(|| auto.clone()),
            counts_by_seed: vec![auto.solution.modules],
            stabilities: stability::curve(study, &auto.detection)?,
            auto,
            model,
            verdict,
        })
    }
}

fn choice_of(found: &Detection) -> &Choice {
    found.choice().expect("`auto` always says what it chose")
}

/// The number of modules in the core with the `first` seed, and then with others.
fn counts_by_seed(study: &Study, choice: &Choice, first: usize) -> Result<Vec<usize>, AssessError> {
    let mut auto = study.options.detector(Method::Auto);
    (auto.scale, auto.modules, auto.multilevel) = (Scale::Default, None, None);
    let most = if study.options.quick {
        choice.bits_needed / IN_QUESTION
    } else {
        f64::INFINITY
    };
    let is_in_question = (IN_QUESTION * choice.bits_needed..most).contains(&choice.bits);
    let seeds = OTHER_SEEDS.min(study.budget.repeats) * usize::from(is_in_question);
    let mut counts = vec![first];
    for number in 0..seeds {
        if number == OTHER_SEEDS / 2 && counts.iter().all(|&count| count == first) {
            break;
        }
        (study.progress)("other seeds", number as u64, seeds as u64);
        let seed = stream(study.options.seed, &[&"seed", &number]).next_u64();
        counts.push(auto.detect(study.core.evidence(), seed)?.module_count());
    }
    Ok(counts)
}
