//! The summary of a detection, as text and as JSON.

use priormap_detect::{Affinity, Blocks, Choice, Detection, Evidence, Scale};
use priormap_network::Direction;
use priormap_network::keys::Kind;
use priormap_text::Criterion;
use priormap_text::message::{Message, Spelling, as_flag};
use serde_json::{Value, json};

use crate::Communities;
use crate::message::{flags_of, list};
use crate::network::add_reading;
use crate::request::as_json;

const TRY_AUTO: &str = "This does not rule out communities. \
                        For a significance test and a cross-validated scale, give ⟨method=auto⟩.";

const UNTESTED_LEVELS: &str = "The selected model gives one level. The levels below it minimise the codelength, \
                               and were not tested for significance.";

const NOT_SHOWN: &str = "Significance does not imply well-separated communities: a continuum, such as a random \
                         geometric graph, passes too. `assess` distinguishes the two.";

const NOT_ROLES: &str =
    "Blocks may also discretise a continuous ranking. `assess` distinguishes this from roles.";

const STEERED: &str = "The prior used labels that reveal the known groups, so the AMI does not validate the partition. \
                       For an independent check, give ⟨label_column=none⟩.";

/// A component of a network is small if the largest has 3 times its nodes. It only decides on a note.
const STRAY: usize = 3;

/// Self-links that count get a note from a tenth of the weight.
const MUCH_WEIGHT: f64 = 0.1;

impl Communities {
    /// The objective, its parameters, and what it ignores of the network. Under `auto`, this is the selected model.
    pub fn model(&self) -> String {
        self.detection.model(Evidence::of(self.network.dataset()))
    }

    /// Under `learned`, each kernel's name with the fraction of the held-out links that it explains.
    pub fn prior_shares(&self) -> Option<Vec<(&'static str, f64)>> {
        let shares = self.detection.prior_shares()?.iter();
        Some(
            shares
                .map(|&(kernel, share)| (kernel.name(), share))
                .collect(),
        )
    }

    /// The significance test, under `auto` and `blocks`.
    pub fn criteria(&self) -> Vec<Criterion> {
        let of_blocks = self.blocks().and_then(Blocks::criterion);
        Vec::from_iter(self.choice().map(Choice::criterion).or(of_blocks))
    }

    /// What the result means, in a few paragraphs, if that needs saying.
    pub fn explanation(&self) -> Option<String> {
        self.explanation_spelt(as_flag)
    }

    /// The same, with its options spelled otherwise than as flags.
    #[doc(hidden)]
    pub fn explanation_spelt(&self, spelling: Spelling) -> Option<String> {
        let mut marked = Vec::from_iter(self.note_on_strays());
        marked.extend(self.is_ami_steered().then(|| STEERED.into()));
        match (self.choice(), self.blocks()) {
            (Some(choice), _) => marked.extend(self.about(choice)),
            (_, Some(blocks)) => marked.extend(self.about_blocks(blocks)),
            (None, None) => marked.extend(
                self.why_one_module()
                    .into_iter()
                    .chain(self.note_on_counted_self_links()),
            ),
        }
        let spelt = marked.iter().map(|text| Message::new(text).spelt(spelling));
        let mut paragraphs: Vec<String> = spelt.collect();
        paragraphs.extend(self.on_scales(spelling));
        if let Some(options) = self.to_repeat(&self.detection) {
            paragraphs.push(format!("To reproduce: {}", list(&options, spelling)));
        }
        (!paragraphs.is_empty()).then(|| paragraphs.join("\n\n"))
    }

    /// A line for each scale, with the options that repeat it.
    fn on_scales(&self, spelling: Spelling) -> Option<String> {
        let line = |&scale: &Scale| match self.scales.iter().find(|own| own.0 == scale) {
            None => format!("\n{} scale: none", scale.name()),
            Some((_, found)) => {
                let options = list(&self.to_repeat(found).unwrap_or_default(), spelling);
                let count = found.module_count();
                format!("\n{} scale, {count} modules: {options}", scale.name())
            }
        };
        let lines: String = Scale::ALL.iter().map(line).collect();
        let flag = spelling("scale", None);
        (!self.scales.is_empty())
            .then(|| format!("Scales supported by cross-validation (see {flag}):{lines}"))
    }

    /// Whether labels that give the known groups away have steered the modules.
    fn is_ami_steered(&self) -> bool {
        let uses_labels =
            self.detection.options().method.has_label_prior() && !self.request.is_scoring;
        uses_labels && self.network.dataset().labels_tell_known_groups()
    }

    fn about(&self, choice: &Choice) -> Vec<String> {
        let mut paragraphs = vec![choice.verdict()];
        if choice.is_close() {
            paragraphs[0] += " The result is borderline, and another seed could change it.";
        }
        paragraphs.extend(choice.significant.then(|| NOT_SHOWN.into()));
        let asked = self.request.options.scale;
        if choice.significant && !choice.offers(asked) {
            paragraphs.push(format!(
                "Cross-validation supports no {} scale, so the default scale is shown.",
                asked.name()
            ));
        }
        paragraphs.extend(choice.reason());
        if !choice.significant && choice.chosen.is_some() {
            paragraphs.push("The requested modules are not significant.".into());
        }
        if self.levels().is_some_and(|levels| levels.len() > 1) {
            paragraphs.push(UNTESTED_LEVELS.into());
        }
        paragraphs.extend(self.network.note_on_self_links());
        paragraphs
    }

    fn about_blocks(&self, blocks: &Blocks) -> Vec<String> {
        let mut paragraphs = Vec::from_iter(blocks.verdict());
        if self.module_count() > 1 {
            paragraphs.extend([blocks.description(), NOT_ROLES.into()]);
        }
        paragraphs.extend(self.network.note_on_self_links());
        paragraphs
    }

    /// Says so if some of the modules that were asked for hold nothing but small components of the network.
    fn note_on_strays(&self) -> Option<String> {
        let asked = self.detection.options().modules?;
        let top = self
            .detection
            .hierarchy()
            .map_or(self.partition(), |tree| tree.level(0));
        let pieces = self.network.dataset().network.pieces();
        let sizes = pieces.sizes();
        let largest = sizes.iter().max()?;
        let is_stray = |nodes: &&[u32]| {
            let most = nodes
                .iter()
                .map(|&node| sizes[pieces.module_of(node as usize)])
                .max();
            most.is_some_and(|size| size > 1 && STRAY * size <= *largest)
        };
        let strays = top.members().iter().filter(is_stray).count();
        let hold = if strays == 1 { "holds" } else { "hold" };
        (strays > 0).then(|| {
            format!(
                "{strays} of the {asked} modules {hold} only small connected components. \
                 To divide the largest component into {asked}, give ⟨largest_component=weak⟩."
            )
        })
    }

    fn note_on_counted_self_links(&self) -> Option<String> {
        let share = self.network.dataset().network.self_link_share();
        let effect = "This method counts them, and they favour small modules. To exclude them, give ⟨method=auto⟩.";
        if self.detection.options().core {
            return self.network.note_on_self_links();
        }
        (share >= MUCH_WEIGHT).then(|| {
            format!(
                "Self-links hold {:.0}% of the weight. {effect}",
                100.0 * share
            )
        })
    }

    fn why_one_module(&self) -> Option<String> {
        let was_free = !self.request.is_scoring && self.detection.options().modules.is_none();
        let finder = match self.method() {
            method if method.is_regularized() => format!("The {method} prior"),
            method => format!("At this scale, the method {method}"),
        };
        (was_free && self.module_count() <= 1)
            .then(|| format!("{finder} gives a single module. {TRY_AUTO}"))
    }

    /// The options that give the same modules without `auto`.
    fn to_repeat(&self, found: &Detection) -> Option<Vec<(&'static str, String)>> {
        let mut options = found.choice()?.chosen?.listed();
        options.push(("seed", self.request.seed.to_string()));
        for (key, value) in self.network.reading() {
            // The choice may have turned the types off.
            if options.iter().all(|own| own.0 != key) {
                options.push((key, value));
            }
        }
        Some(options)
    }

    /// The result as one line of JSON, with the settings and the network's size.
    pub fn to_json(&self) -> String {
        self.json().to_string()
    }

    pub(crate) fn json(&self) -> Value {
        let options = self.detection.options();
        let choice = self.choice();
        let checksum = |name: &str| {
            self.network
                .checksums()
                .find(|(key, _)| *key == name)
                .map(|(_, sum)| sum)
        };
        let ((modularity, searched), pieces) = rayon::join(
            || rayon::join(|| self.modularity(), || self.searched_modularity()),
            || self.network.piece_count(),
        );
        let mut summary = json!({
            "version": env!("CARGO_PKG_VERSION"),
            "input_sha256": checksum("input_sha256"),
            "nodes_sha256": checksum("nodes_sha256"),
            "settings": self.request.settings(options, &self.network),
            "nodes": self.network.nodes().len(),
            "links": self.network.link_count(),
            "directed": self.network.direction() == Direction::Directed,
            "isolated": self.network.isolated_count(),
            "self_link_share": self.network.dataset().network.self_link_share(),
            "method": self.method(),
            "model": self.model(),
            "seed": self.request.seed,
            "trials": self.request.trials(),
            "modules": self.module_count(),
            "levels": self.levels(),
            "level": self.level(),
            "codelength": self.codelength(),
            "one_level_codelength": self.one_level_codelength(),
            "savings": self.savings(),
            "modularity": modularity,
            "searched_modularity": searched,
            "pieces": pieces,
            "ami": self.ami(),
            "ami_nodes": self.ami_node_count(),
            "ami_steered_by_labels": self.is_ami_steered(),
            "significant": choice.map(|choice| choice.significant),
            "p_value": choice.map(|choice| choice.p_value),
            "held_out_bits": choice.map(|choice| choice.bits),
            "bits_needed": choice.map(|choice| choice.bits_needed),
            "scale": self.scale(),
            "scales": choice.map(|_| self.scales_json()),
            "chosen": choice.and_then(|choice| self.chosen(choice)),
        });
        if let Some(blocks) = self.blocks() {
            summary["significant"] = json!(blocks.test.map(|test| test.is_significant()));
            summary["p_value"] = json!(blocks.test.map(|test| test.p_value));
            summary["held_out_bits"] = json!(blocks.test.map(|test| test.bits));
            summary["bits_needed"] = json!(blocks.test.map(|test| test.bits_needed));
        }
        if let Some(sum) = checksum("prior_sha256") {
            summary["prior_sha256"] = json!(sum);
        }
        if let Some(shares) = self.prior_shares() {
            summary["prior_shares"] = shares.into_iter().collect();
        }
        add_reading(&mut summary, &self.network.input);
        summary["affinities"] = json!(self.blocks().map(affinities_json));
        // The factors on the method stand at the top too.
        for (key, value) in as_json(options, |kind| *kind == Kind::Number)
            .as_object()
            .into_iter()
            .flatten()
        {
            summary[key] = value.clone();
        }
        summary
    }

    pub(crate) fn scales_json(&self) -> Value {
        let of_scale = |(scale, found): &(Scale, Detection)| {
            let flags = self.to_repeat(found).as_deref().map(flags_of);
            json!({ "scale": scale, "modules": found.module_count(), "flags": flags })
        };
        self.scales.iter().map(of_scale).collect()
    }

    fn chosen(&self, choice: &Choice) -> Option<Value> {
        let mut chosen = as_json(&choice.chosen?, |kind| {
            matches!(kind, Kind::Number | Kind::Choice(_))
        });
        chosen["labels"] = json!(choice.uses_labels());
        chosen["types"] = json!(choice.uses_types());
        chosen["flags"] = json!(flags_of(&self.to_repeat(&self.detection)?));
        Some(chosen)
    }
}

pub(crate) fn affinities_json(blocks: &Blocks) -> Value {
    let row = |pair: &Affinity| {
        let [from, to] = pair.blocks;
        json!({ "block_a": from, "block_b": to, "affinity": pair.value, "share": pair.share, "observed": pair.observed })
    };
    blocks.affinities.iter().map(row).collect()
}
