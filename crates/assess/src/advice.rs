//! The rule that turns an assessment into a recommendation.

use priormap_detect::Scale;
use priormap_text::message::{and_list, floor};

use crate::conclusion::{BACKGROUND, Measured, is_near};
use crate::{Assessment, Conclusion, Finding, Support};

/// The seed moves the scale if it changes the number of modules by a factor of 1.5. It is a round number.
const SWING: f64 = 1.5;

/// An answer is stable if half the links give it again with an AMI of 0.7. It is a round number.
const STABLE: f64 = 0.7;

/// A sentence names at most 12 modules.
const MOST_NAMED: usize = 12;

const HOLD: &str = "together when the links are resampled";

impl Assessment {
    /// Whether the labels make modules that predict held-out links clearly better.
    pub fn labels_help(&self) -> bool {
        self.choice().uses_labels() && self.verdict != Conclusion::Roles
    }

    /// The blocks if the verdict is `roles`, and otherwise the finding of `auto`.
    pub fn recommended(&self) -> &Finding {
        self.blocks
            .as_ref()
            .filter(|_| self.verdict == Conclusion::Roles)
            .unwrap_or(&self.auto)
    }

    /// How many of the recommended modules are supported.
    pub fn supported_modules(&self) -> usize {
        self.recommended().supported_modules()
    }

    /// Whether the labels help, in a sentence, if there are any.
    pub fn label_verdict(&self) -> Option<&'static str> {
        (self.has_labels && self.verdict != Conclusion::Roles).then(|| {
            if self.labels_help() {
                "The labels help: with them, the modules predict held-out links better. They have steered the modules, so \
                 agreement with them is no check of the result."
            } else {
                "The labels do not clearly help to predict held-out links, so they are left out."
            }
        })
    }

    /// The recommendation, in a few sentences: the [lead](Self::lead), the [next step](Self::next_step) and the
    /// [reasons](Self::reasons).
    pub fn recommendation(&self) -> String {
        format!("{} {} {}", self.lead(), self.next_step(), self.reasons())
    }

    /// The verdict, which modules stand apart, and who links to whom if there are roles.
    pub fn lead(&self) -> String {
        let auto = &self.auto;
        let numbers = |stands_apart| {
            let modules = (0..self.numbers.len()).filter(|&module| auto.openness(module).is_some());
            let chosen = modules.filter(|&module| auto.stands_apart(module) == stands_apart);
            Vec::from_iter(chosen.map(|module| self.numbers[module]))
        };
        let mut sentences = vec![self.headline()];
        if auto.beats_chance && self.verdict != Conclusion::Roles {
            sentences.extend(about(numbers(true), "stands apart", "stand apart"));
            sentences.extend(about(
                numbers(false),
                "does not stand apart",
                "run into each other",
            ));
        }
        sentences.extend(self.on_roles().filter(|text| !text.is_empty()));
        sentences.join(" ")
    }

    /// Whether the supported modules can be relied on: they are groups or roles, the call is not close, and the answer is stable.
    pub fn is_reliable(&self) -> bool {
        (self.recommends_groups() || self.verdict == Conclusion::Roles)
            && self.supported_modules() > 0
            && !self.is_close()
            && self.stability() >= STABLE
    }

    /// Whether the recommended modules themselves pass the test that some scale has passed.
    fn recommends_groups(&self) -> bool {
        self.verdict == Conclusion::Groups && self.auto.measured().is_some_and(|at| at.has_groups())
    }

    /// What to do with the result.
    pub fn next_step(&self) -> String {
        let tested = self
            .recommended()
            .tested
            .iter()
            .filter(|&&nodes| nodes > 0)
            .count();
        let modules = if self.verdict == Conclusion::Roles {
            "blocks"
        } else {
            "modules"
        };
        let supported = self.supported_modules();
        match (self.verdict, self.deciding()) {
            (Conclusion::Chance, _) => "Do not report communities from these data.".into(),
            (Conclusion::Continuum, _) if !self.auto.beats_chance => {
                "Do not report groups or roles from these data.".into()
            }
            (Conclusion::Continuum, _) => {
                "Report a module as a group only if it stands apart.".into()
            }
            (Conclusion::Groups, Some((scale, _))) if !self.recommends_groups() => {
                format!(
                    "The groups are clearer at the {} scale than in these modules, so look there.",
                    scale.name()
                )
            }
            _ if tested == 0 => "One block cannot show them, so ask for more.".into(),
            _ if !self.is_reliable() => {
                format!(
                    "Of the {tested} {modules}, {supported} can be expected to hold {HOLD}, but treat them as provisional."
                )
            }
            _ if supported == tested => {
                format!("Rely on this partition: each of its {tested} {modules} holds {HOLD}.")
            }
            _ if supported == 1 => {
                format!("Rely on 1 of the {tested} {modules}, which holds {HOLD}.")
            }
            _ => format!("Rely on {supported} of the {tested} {modules}, which hold {HOLD}."),
        }
    }

    /// The scale that decides the verdict: the one whose openness is furthest below its limit, of those that are eligible if any is.
    fn deciding(&self) -> Option<(Scale, Measured)> {
        let excess = |at: &Measured| at.openness.value / at.openness.limit;
        let measured = self
            .scales
            .iter()
            .filter_map(|(scale, finding)| Some((*scale, finding.measured()?)));
        measured.min_by(|(_, a), (_, b)| {
            b.is_eligible()
                .cmp(&a.is_eligible())
                .then(excess(a).total_cmp(&excess(b)))
        })
    }

    /// The scale that decides the verdict, if any has a border.
    pub fn deciding_scale(&self) -> Option<Scale> {
        self.deciding().map(|(scale, _)| scale)
    }

    /// The measurements behind the verdict, in words.
    pub fn reasons(&self) -> String {
        let mut sentences = Vec::new();
        if self.auto.beats_chance || self.verdict == Conclusion::Chance {
            sentences.push(self.choice().verdict());
        }
        sentences.extend(self.on_borders());
        sentences.extend(self.on_blocks());
        sentences.extend(self.on_stability());
        sentences.extend(
            self.on_seeds()
                .filter(|_| self.verdict != Conclusion::Roles),
        );
        sentences.extend(self.label_verdict().map(String::from));
        sentences.extend(self.remarks.iter().cloned());
        sentences.join(" ")
    }

    /// Whether another seed could well give another verdict.
    pub fn is_close(&self) -> bool {
        let has_modules = |count: &usize| *count > 1;
        let is_split = self.counts_by_seed.iter().any(has_modules)
            && !self.counts_by_seed.iter().all(has_modules);
        let is_chance_close =
            (is_split || self.choice().is_close()) && self.verdict != Conclusion::Roles;
        is_chance_close
            || (self.roles.is_close() && self.verdict != Conclusion::Groups)
            || self.deciding().is_some_and(|(_, at)| {
                at.is_eligible() && is_near(at.openness.value, at.openness.limit)
            })
    }

    /// The AMI of the recommended modules with those that half the links give. It is 0 without modules.
    pub fn stability(&self) -> f64 {
        let half = self
            .stabilities
            .iter()
            .find(|point| point.0 == crate::stability::HALF);
        half.map_or(0.0, |point| point.1.mean)
    }

    fn on_stability(&self) -> Option<String> {
        let (value, follows) = match self.stability() {
            _ if self.stabilities.is_empty() => return None,
            value if value >= STABLE => (
                value,
                "stable, so more of the same data would probably change it little",
            ),
            value => (value.max(0.0), "not stable, so more data may change it"),
        };
        Some(format!(
            "With half the links, the answer agrees with this one to {}: it is {follows}.",
            floor(value)
        ))
    }

    /// Whether other seeds give far more or far fewer modules.
    pub fn seed_moves_scale(&self) -> bool {
        self.on_seeds().is_some()
    }

    /// A header and a row for each scale, if there are modules.
    #[doc(hidden)]
    pub fn scale_rows(&self) -> Vec<Vec<String>> {
        let row = |scale: &Scale| {
            let finding = self
                .scales
                .iter()
                .find(|own| own.0 == *scale)
                .map(|own| &own.1);
            let openness = finding.and_then(|finding| finding.borders.as_ref()?.mean);
            vec![
                scale.name().into(),
                finding.map_or("none".into(), |finding| {
                    finding.solution.modules.to_string()
                }),
                finding.map_or("–".into(), |finding| {
                    finding.supported_modules().to_string()
                }),
                finding
                    .and_then(Finding::mean_support)
                    .map_or("–".into(), floor),
                openness.map_or("–".into(), |mean| mean.to_string()),
            ]
        };
        let header = [
            "scale",
            "modules",
            "supported",
            "mean support",
            "openness (limit)",
        ];
        let header = header.map(String::from).into();
        [header]
            .into_iter()
            .chain(Scale::ALL.iter().map(row))
            .filter(|_| !self.scales.is_empty())
            .collect()
    }

    /// The verdict in plain words.
    pub fn headline(&self) -> String {
        let finding = match (self.verdict, self.is_too_small) {
            (Conclusion::Groups, false) => "There are groups.",
            (Conclusion::Groups, true) => {
                "There are groups, though the network is too small for the tests to have much power."
            }
            (Conclusion::Roles, _) => {
                "There are roles: blocks of nodes that link to the same others, and not mainly to each other."
            }
            (Conclusion::Continuum, true) => {
                "There is structure, but the network is too small to tell groups from a continuum. It may well have groups."
            }
            (Conclusion::Continuum, false) => {
                "There is structure, but as a whole it does not fall into separate groups. The modules are a fair way to cut it."
            }
            (Conclusion::Chance, true) => {
                "The network is too small to tell from chance. It may have groups all the same."
            }
            (Conclusion::Chance, false) => {
                "Degrees and weights explain the network. The data support no communities."
            }
        };
        let doubt =
            " This is a close call, and another seed or a little more data could change it.";
        format!("{finding}{}", if self.is_close() { doubt } else { "" })
    }

    fn on_borders(&self) -> Option<String> {
        let (scale, at) = self.deciding()?;
        let (scale, support, needed) = (scale.name(), floor(at.support), Support::ENOUGH);
        let [value, limit] = at.openness.shown();
        Some(if at.has_groups() {
            format!(
                "At the {scale} scale, the borders have an openness of {value}, below the limit of {limit}, \
                 and the mean support is {support}."
            )
        } else if at.is_eligible() {
            format!(
                "Even at the {scale} scale, the borders have an openness of {value}, above the limit of {limit}."
            )
        } else if at.support < needed {
            format!(
                "At the {scale} scale, the borders move when the links are resampled: \
                 the mean support is {support}, and groups need {needed}."
            )
        } else {
            format!(
                "At the {scale} scale, one module has over {:.0}% of the strength.",
                100.0 * BACKGROUND
            )
        })
    }

    fn on_seeds(&self) -> Option<String> {
        let counts = || self.counts_by_seed.iter().filter(|&&count| count > 1);
        let (least, most) = (*counts().min()?, *counts().max()?);
        let seeds = self.counts_by_seed.len();
        (most as f64 >= SWING * least as f64).then(|| {
            format!("The seed moves the scale: {seeds} seeds give from {least} to {most} modules.")
        })
    }
}

/// A sentence about some modules, such as "Modules 1, 2 and 3 stand apart."
fn about(mut numbers: Vec<usize>, of_one: &str, of_many: &str) -> Option<String> {
    numbers.sort_unstable();
    let mut names = Vec::from_iter(numbers.iter().take(MOST_NAMED).map(usize::to_string));
    names.extend(
        (numbers.len() > MOST_NAMED).then(|| format!("{} more", numbers.len() - MOST_NAMED)),
    );
    match names.len() {
        0 => None,
        1 => Some(format!("Module {} {of_one}.", names[0])),
        _ => Some(format!("Modules {} {of_many}.", and_list(&names))),
    }
}
