//! The recommendation: the verdict and its caveats as sentences.

use priormap_detect::Scale;
use priormap_network::sort::Sort;
use priormap_text::message::and_list;

use crate::conclusion::{Measured, is_near};
use crate::stability::STABLE;
use crate::{Assessment, Conclusion, Finding};

/// The seed moves the scale if it changes the number of modules by a factor of 1.5. It is a round number.
const SWING: f64 = 1.5;

/// A sentence names at most 12 modules.
const MOST_NAMED: usize = 12;

impl Assessment {
    /// Whether the labels make modules that predict held-out links clearly better.
    pub fn labels_help(&self) -> bool {
        self.choice().uses_labels()
            && self.verdict != Conclusion::Roles
            && self.options.given_method().is_none()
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
        if self.options.given_method().is_some() {
            let caveat = "The labels entered the prior, so agreement with them does not validate the partition.";
            return self.choice().uses_labels().then_some(caveat);
        }
        (self.has_labels && self.verdict != Conclusion::Roles).then(|| {
            if self.labels_help() {
                "The labels improve held-out prediction and were used in the prior, so agreement with them does not validate \
                 the partition."
            } else {
                "The labels do not clearly improve held-out prediction, and were not used."
            }
        })
    }

    /// The recommendation, in a few sentences: the [lead](Self::lead), the [next step](Self::next_step) and the
    /// [reasons](Self::reasons).
    pub fn recommendation(&self) -> String {
        format!("{} {} {}", self.lead(), self.next_step(), self.reasons())
    }

    /// The verdict, which modules stand apart, and the affinity matrix if there are roles.
    pub fn lead(&self) -> String {
        let auto = &self.auto;
        let numbers = |stands_apart| {
            let modules = (0..self.numbers.len()).filter(|&module| auto.openness(module).is_some());
            let chosen = modules.filter(|&module| auto.stands_apart(module) == stands_apart);
            Vec::from_iter(chosen.map(|module| self.numbers[module]))
        };
        let mut sentences = vec![self.headline()];
        if auto.beats_chance && self.verdict != Conclusion::Roles {
            sentences.extend(about(
                numbers(true),
                "is well separated",
                "are well separated",
            ));
            sentences.extend(about(
                numbers(false),
                "is not well separated",
                "are not well separated",
            ));
        }
        sentences.extend(self.on_roles().filter(|text| !text.is_empty()));
        sentences.join(" ")
    }

    /// Whether the partition is reliable: its modules are groups or roles, the verdict is not borderline, and it is stable.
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
            (Conclusion::Chance, _) if self.options.given_method().is_some() => {
                "This does not rule out communities, which the method auto may still find.".into()
            }
            (Conclusion::Chance, _) => "These data do not support reporting communities.".into(),
            (Conclusion::Continuum, _) if !self.auto.beats_chance => {
                "These data do not support reporting communities or roles.".into()
            }
            (Conclusion::Continuum, _) => {
                "Report a module as a community only if it is well separated.".into()
            }
            (Conclusion::Groups, Some((scale, _))) if !self.recommends_groups() => {
                format!(
                    "The criteria are met at the {} scale, but not by this partition.",
                    scale.name()
                )
            }
            _ if tested == 0 => {
                "A single block cannot represent the roles; request more blocks.".into()
            }
            _ if self.is_reliable() => {
                format!(
                    "The partition is reliable, with {supported} of {tested} {modules} supported."
                )
            }
            _ => {
                let cause = match supported {
                    0 => "none recurs in enough resamples",
                    _ if self.is_close() => "the verdict is borderline",
                    _ => "it is unstable under subsampling",
                };
                format!(
                    "The partition is provisional, with {supported} of {tested} {modules} supported: {cause}."
                )
            }
        }
    }

    /// The scale that decides the verdict: that with the lowest openness relative to its limit, preferring eligible scales.
    pub(crate) fn deciding(&self) -> Option<(Scale, Measured)> {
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

    /// The model behind the recommended partition, and what it ignores of the network.
    pub fn model(&self) -> &str {
        &self.model
    }

    /// The model, the [criteria](Self::criteria) and the [notes](Self::notes), as sentences.
    pub fn reasons(&self) -> String {
        let mut sentences = vec![format!("Model: {}.", self.model)];
        sentences.extend(self.criteria().iter().map(ToString::to_string));
        sentences.extend(self.notes());
        sentences.join(" ")
    }

    /// Caveats on the seed, the labels and the nodes that were excluded, a sentence or two each.
    pub fn notes(&self) -> Vec<String> {
        let is_roles = self.verdict == Conclusion::Roles;
        let is_overruled = is_roles && self.deciding().is_some_and(|(_, at)| at.has_groups());
        let overruled = "The modules meet their criteria, but only cut a chain or cycle of blocks, so the verdict is roles.";
        let mut notes = Vec::from_iter(is_overruled.then(|| overruled.into()));
        let unweighed =
            "A block model finds disassortative roles, which this method cannot represent.";
        notes.extend((!self.weighs_blocks() && self.roles.are_found()).then(|| unweighed.into()));
        notes.extend(self.on_seeds().filter(|_| !is_roles));
        notes.extend(self.label_verdict().map(String::from));
        notes.extend(self.remarks.iter().cloned());
        notes
    }

    /// Whether the block model bears on the verdict, which under a given method it does only for `blocks`.
    pub fn weighs_blocks(&self) -> bool {
        self.options
            .given_method()
            .is_none_or(|method| !method.finds_dense_modules())
    }

    /// Whether another seed could well give another verdict.
    pub fn is_close(&self) -> bool {
        let has_modules = |count: &usize| *count > 1;
        let is_split = self.counts_by_seed.iter().any(has_modules)
            && !self.counts_by_seed.iter().all(has_modules);
        let is_chance_close =
            (is_split || self.choice().is_close()) && self.verdict != Conclusion::Roles;
        is_chance_close
            || (self.roles.is_close() && self.verdict != Conclusion::Groups && self.weighs_blocks())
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

    /// Whether other seeds give far more or far fewer modules.
    pub fn seed_moves_scale(&self) -> bool {
        self.on_seeds().is_some()
    }

    /// The verdict, in a sentence or two.
    pub fn headline(&self) -> String {
        let is_given = self.options.given_method().is_some();
        let finding = match (self.verdict, self.is_too_small) {
            (Conclusion::Chance, _) if is_given && self.auto.solution.modules < 2 => {
                "The method gives a single module."
            }
            (Conclusion::Chance, _) if is_given => {
                "The method's modules do not predict held-out links better than the degrees and weights do."
            }
            (Conclusion::Groups, false) => "The network has well-separated communities.",
            (Conclusion::Groups, true) => {
                "The network has well-separated communities, though it is too small for the tests to have much power."
            }
            (Conclusion::Roles, _) => {
                "The network has roles: disassortative blocks of nodes with similar connection patterns."
            }
            (Conclusion::Continuum, true) => {
                "The network is structured, but too small to distinguish communities from a continuum."
            }
            (Conclusion::Continuum, false) if self.auto.beats_chance => {
                "The partition predicts held-out links, but its modules are mostly not well separated."
            }
            (Conclusion::Continuum, false) => {
                "A block model predicts held-out links, but its blocks are neither communities nor discrete roles."
            }
            (Conclusion::Chance, true) => {
                "No significant structure was found, but the network is too small for the tests to rule out communities."
            }
            (Conclusion::Chance, false) => {
                "No significant structure was found beyond the degrees and weights."
            }
        };
        let doubt =
            " The verdict is borderline: another seed or slightly more data could change it.";
        format!("{finding}{}", if self.is_close() { doubt } else { "" })
    }

    /// The connection pattern of the blocks, if they are disassortative.
    fn on_roles(&self) -> Option<String> {
        let disassortative = self
            .blocks
            .as_ref()
            .filter(|_| self.roles.are_disassortative());
        let blocks = disassortative?.detection.blocks()?;
        if !self.roles.are_found() {
            return Some(
                "The blocks are disassortative but not discrete, as in a continuous ranking."
                    .into(),
            );
        }
        let mut text = blocks.description();
        let count = self.block_model.test?.blocks;
        if self.verdict == Conclusion::Groups {
            text = format!(
                "The network also has {count} roles, which the report shows as blocks. {text}"
            );
        }
        if count == 2 && !self.has_types {
            text += " The two blocks are nearly bipartite. If they are two node types, give --two-mode to find communities across them.";
        }
        Some(text)
    }

    fn on_seeds(&self) -> Option<String> {
        let counts = || self.counts_by_seed.iter().filter(|&&count| count > 1);
        let (least, most) = (*counts().min()?, *counts().max()?);
        let seeds = self.counts_by_seed.len();
        (most as f64 >= SWING * least as f64).then(|| {
            format!("The selected scale depends on the seed: {seeds} seeds give {least} to {most} modules.")
        })
    }
}

/// A sentence about some modules, such as "Modules 1, 2 and 3 stand apart."
fn about(mut numbers: Vec<usize>, of_one: &str, of_many: &str) -> Option<String> {
    numbers.order();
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
