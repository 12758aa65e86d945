//! The `Layers` builder, and its result.

use priormap_layers::Options;
use priormap_network::keys::Keyed;
use priormap_report::{alluvial_json, expected_layers_files, layers_files};
use serde_json::json;

use crate::detect::failure;
use crate::keyed::refuse_idle;
use crate::network::add_reading;
use crate::{
    Coupling, DetectOptions, Error, ErrorKind, Event, Expected, Files, Happening, LayeredNetwork,
    Listener, Method, Move, Normalizer, Order, Partition, RelaxLimit, RelaxRate, Resolution,
    Result, StateNetwork, Strength, Study, Width, ami,
};

/// Finds the modules of a network in layers. Set what you need, and then [`run`](Self::run) it.
///
/// ```
/// # std::env::set_current_dir("../../experiments/datasets/clubs").unwrap();
/// let seasons = priormap::Reader::new().read_layers(&["seasons.csv"], &Default::default())?;
/// let found = priormap::Layers::new().run(&seasons)?;
/// assert!(found.details().changed);
/// # Ok::<(), priormap::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Layers {
    options: Options,
    width: Option<Width>,
}

priormap_network::keys! { builder Layers:
    /// The interlayer coupling, in mean link weights, or inf [default: cross-validated]
    coupling(Coupling) "W" => options.coupling, only "to the method modularity" if |own| own.options.method == Method::Modularity;
    /// The resolution; above 1 gives more modules [default: cross-validated]
    resolution(Resolution) "G" => options.resolution, only "to the method modularity" if |own| own.options.method == Method::Modularity;
    /// The seed of every random choice
    seed(u64) "S" => options.seed;
    /// The width of the figures, in millimetres [default: 178]
    width(Width) "MM" => width;
    /// The objective: modularity, or standard or uniform for the map equation, which keeps directions and weights
    method(Method) "M" => options.method;
    /// The probability that a step follows the node's links in any layer [default: cross-validated]
    relax_rate(RelaxRate) "P" => options.relax_rate, only "to the method standard" if |own| own.options.method == Method::Standard;
    /// Relax only to the layers within this distance [default: to all]
    relax_limit(RelaxLimit) "N" => options.relax_limit, only "to the method standard" if |own| own.options.method == Method::Standard;
    /// The factor on the prior
    strength(Strength) "S" => options.strength, only "to the method uniform" if |own| own.options.method == Method::Uniform;
}

impl Layers {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Studies the layers, on all threads.
    ///
    /// # Errors
    /// If the options do not suit the method.
    pub fn run(&self, network: &LayeredNetwork) -> Result<LayerModules> {
        self.run_with(network, &())
    }

    /// As [`run`](Self::run), and tells a listener how it is getting on.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_with(
        &self,
        network: &LayeredNetwork,
        listener: &dyn Listener,
    ) -> Result<LayerModules> {
        let (layers, types) = (
            &network.layered.networks,
            network.layered.input.dataset.types.as_ref(),
        );
        let changed = self.changed_from(&Self::default());
        refuse_idle(self, |key| changed.iter().any(|own| own.0 == key))?;
        if !Options::METHODS.contains(&self.options.method) {
            return Err(Error::new(
                ErrorKind::Usage,
                "layers take ⟨method=modularity⟩, ⟨method=standard⟩ or ⟨method=uniform⟩; give one of them",
            ));
        } else if self.options.method != Method::Modularity {
            let mut options = DetectOptions::new(self.options.method);
            options.relax_limit = self.options.relax_limit;
            let states = StateNetwork::from(network);
            states.refuse_unordered(&options)?;
            options
                .states_of(states.states())
                .map_err(|error| failure(error, states.physical()))?;
        }
        let progress = |share: f64| listener.progress("steps", (100.0 * share) as u64, 100);
        Ok(LayerModules {
            study: Study::run_on_events(
                layers,
                &network.layered.events,
                types,
                network.order(),
                &self.options,
                &progress,
            ),
            network: network.clone(),
            asked: *self,
        })
    }

    /// The chief files that [`LayerModules::files`] will give for these arguments.
    pub fn expected_files(&self, network: &LayeredNetwork, arguments: &[String]) -> Expected {
        Expected {
            files: expected_layers_files(arguments).into(),
            inputs: network.inputs.clone(),
        }
    }
}

/// The modules of a network in layers.
#[derive(Clone, Debug)]
pub struct LayerModules {
    network: LayeredNetwork,
    study: Study,
    asked: Layers,
}

impl LayerModules {
    /// Whether they changed, each node's module in each layer, the moves, and the rest.
    pub fn details(&self) -> &Study {
        &self.study
    }

    /// The network that they are of.
    pub fn network(&self) -> &LayeredNetwork {
        &self.network
    }

    /// The model, and what it ignores of the network.
    pub fn model(&self) -> String {
        self.study
            .model(&self.network.layered.input.dataset.network)
    }

    /// Whether they changed, and then a line for each of the main things that happened.
    pub fn explanation(&self) -> String {
        let labels = self.network.layered.labels();
        let mut lines = vec![self.study.lead(&labels)];
        lines.extend(self.study.happenings(&labels, self.network.nodes()));
        let note = "The layers have an excess of triangles, as co-occurrence data do, so whole cliques were held out.";
        lines.extend((self.study.test.unit == priormap_layers::Unit::Cliques).then(|| note.into()));
        lines.extend(priormap_assess::note_on_self_links(
            &self.network.layered.input.dataset.network,
        ));
        lines.join("\n")
    }

    /// The AMI with the known groups, if there are any, as a mean over the layers.
    pub fn ami(&self) -> Option<f64> {
        let groups = self.network.layered.input.dataset.known_groups()?;
        let layers = self
            .study
            .states
            .chunk_by(|a, b| a.layer == b.layer)
            .filter_map(|states| {
                let known = states.iter().filter_map(|state| {
                    Some((state.module as u32, groups.of_nodes()[state.node]?))
                });
                let (found, known): (Vec<u32>, Vec<u32>) = known.unzip();
                (!found.is_empty()).then(|| {
                    ami(
                        &Partition::new(found),
                        &Partition::new(known),
                        Normalizer::default(),
                    )
                })
            });
        let layers = Vec::from_iter(layers);
        Some(layers.iter().sum::<f64>() / layers.len().max(1) as f64)
    }

    /// The answer, the test, the events and the moves, as one line of JSON.
    pub fn to_json(&self) -> String {
        let (study, layers, nodes) = (&self.study, self.network.layers(), self.network.nodes());
        let event = |event: &Event| json!({ "layer": layers[event.layer], "kind": event.kind.name(), "from": event.from, "to": event.to });
        let moved = |Move {
                         from,
                         to,
                         support,
                         part_of,
                         ..
                     }: &Move| {
            json!({
                "node": nodes[to.node], "from_layer": layers[from.layer], "to_layer": layers[to.layer],
                "from_module": from.module, "to_module": to.module, "support": support, "part_of": part_of.map(Happening::name),
            })
        };
        let checksums = self
            .network
            .layered
            .input
            .origin
            .iter()
            .filter(|(key, _)| *key == "input_sha256");
        let mut summary = json!({
            "version": env!("CARGO_PKG_VERSION"),
            "seed": self.asked.options.seed,
            "input_sha256": Vec::from_iter(checksums.map(|(_, checksum)| checksum)),
            "changed": study.changed,
            "layers": layers.len(),
            "layer_names": layers,
            "layer_labels": self.network.layered.labels(),
            "ordered": study.order == Order::Ordered,
            "nodes": nodes.len(),
            "modules": study.modules,
            "method": study.method,
            "relax_rate": study.relax_rate(),
            "coupling": study.coupling,
            "resolution": study.resolution,
            "test": {
                "significant": study.test.beats_chance(), "bits": study.test.bits, "bits_needed": study.test.bits_needed,
                "lead_over_lasting": study.test.lead_over_lasting, "lead_over_other_layers": study.test.lead_over_other_layers,
                "leads_needed": study.test.leads_needed, "held_out": study.test.unit.name(),
            },
            "ami": self.ami(),
            "events": Vec::from_iter(study.events.iter().map(event)),
            "moves": Vec::from_iter(study.moves.iter().map(moved)),
            "model": self.model(),
            "explanation": self.explanation(),
        });
        add_reading(&mut summary, &self.network.layered.input);
        summary.to_string()
    }

    /// The shapes of the alluvial diagram, as JSON.
    #[doc(hidden)]
    pub fn diagram(&self) -> String {
        alluvial_json(&self.study)
    }

    /// `report.html`, its figure, the tables, and Infomap's files. The page says that the command
    /// `priormap` makes it again with these `arguments`, if there are any.
    pub fn files(&self, arguments: &[String]) -> Files {
        let LayeredNetwork {
            layered,
            name,
            inputs,
        } = &self.network;
        Files::new(layers_files(
            name,
            layered,
            &self.study,
            &self.asked.options,
            self.asked.width,
            arguments,
        ))
        .sparing(inputs)
    }
}
