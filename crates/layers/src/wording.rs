//! The summary of a multilayer analysis: sentences, tests and the module table.

use std::collections::{BTreeMap, BTreeSet};

use priormap_detect::View;
use priormap_mapeq::Method;
use priormap_network::Network;
use priormap_network::sort::Sort;
use priormap_text::Criterion;
use priormap_text::message::{and_list, count};

use crate::{Event, Happening, Move, Order, State, Study};

/// The answer names 12 events and 5 moves. The tables have them all.
const MOST_EVENTS: usize = 12;
const MOST_MOVES: usize = 5;

/// It names the 3 layers with the most moves.
const MOST_LAYERS: usize = 3;

fn numbers(modules: &[usize]) -> String {
    and_list(&Vec::from_iter(modules.iter().map(usize::to_string)))
}

impl Study {
    /// Whether the modules changed, and then when, in a few sentences. `layers` are the layers' names.
    pub fn lead(&self, layers: &[String]) -> String {
        let all = count(layers.len(), "layer");
        let is_fixed = self.coupling.is_finite() != self.changed;
        let modules = count(self.modules, "module");
        let mut text = match (self.changed, self.test.beats_chance()) {
            (true, _) if self.order == Order::Ordered => format!("The communities changed over time, with {modules} in {all}."),
            (true, _) => format!("The communities differ between layers, with {modules} in {all}."),
            (false, true) if is_fixed => "No significant change was found. The test can miss a small change.".into(),
            (false, true) => format!(
                "No significant change was found: one partition into {modules} fits all {all}. \
                 The test can miss a small change, such as a few nodes switching modules."
            ),
            (false, false) => "No significant communities or change were found beyond the node strengths in each layer. \
                               The tests can miss weak communities and small changes.".into(),
        };
        if is_fixed && self.changed {
            text += " The fixed coupling hides the change.";
        } else if is_fixed {
            text += " The modules are those of the fixed coupling, and their differences between layers may be noise.";
        } else if self.changed {
            text = text + " " + &self.when(layers);
        }
        text
    }

    fn when(&self, layers: &[String]) -> String {
        let mut busiest: Vec<&[Move]> = self
            .moves
            .chunk_by(|a, b| a.to.layer == b.to.layer)
            .collect();
        if busiest.is_empty() {
            return "No individual move is supported by resampling.".into();
        }
        busiest.order_by_key(|moves| std::cmp::Reverse(moves.len()));
        let named = busiest
            .iter()
            .take(MOST_LAYERS)
            .map(|moves| format!("{} in layer {}", moves.len(), layers[moves[0].to.layer]));
        let nodes = BTreeSet::from_iter(self.moves.iter().map(|moved| moved.to.node));
        format!(
            "{} made {}{} {}.",
            count(nodes.len(), "node"),
            count(self.moves.len(), "move"),
            if busiest.len() > MOST_LAYERS {
                ", among them"
            } else {
                ":"
            },
            and_list(&named.collect::<Vec<_>>())
        )
    }

    /// A sentence for each of the first events, and for the surest moves that are part of none.
    pub fn happenings(&self, layers: &[String], nodes: &[String]) -> Vec<String> {
        let mut lines = Vec::from_iter(
            self.events
                .iter()
                .take(MOST_EVENTS)
                .map(|event| self.event(event, layers)),
        );
        if self.events.len() > MOST_EVENTS {
            lines.push(format!(
                "There are {} of modules; events.csv lists all.",
                count(self.events.len() - MOST_EVENTS, "further event")
            ));
        }
        let mut alone = Vec::from_iter(self.moves.iter().filter(|moved| moved.part_of.is_none()));
        alone.order_by(|a, b| {
            b.support
                .total_cmp(&a.support)
                .then(b.to.flow.total_cmp(&a.to.flow))
        });
        for Move { from, to, .. } in alone.iter().take(MOST_MOVES) {
            let (node, layer) = (&nodes[to.node], &layers[to.layer]);
            lines.push(match self.order {
                Order::Ordered => format!(
                    "In layer {layer}, {node} moved from module {} to {}.",
                    from.module, to.module
                ),
                Order::Unordered => format!(
                    "In layer {layer}, {node} is in module {}, and not in its usual {}.",
                    to.module, from.module
                ),
            });
        }
        if alone.len() > MOST_MOVES {
            lines.push(format!(
                "Single nodes made {}.",
                count(alone.len() - MOST_MOVES, "further move")
            ));
        }
        lines
    }

    /// An event in a sentence. `layers` are the layers' names.
    pub fn event(&self, event: &Event, layers: &[String]) -> String {
        let (layer, from, to) = (
            &layers[event.layer],
            numbers(&event.from),
            numbers(&event.to),
        );
        match (event.kind, self.order) {
            (Happening::Split, Order::Ordered) => {
                format!("In layer {layer}, module {from} split into {to}.")
            }
            (Happening::Split, Order::Unordered) => {
                format!("In layer {layer}, module {from} is split into {to}.")
            }
            (Happening::Merge, Order::Ordered) => {
                format!("In layer {layer}, modules {from} merged into {to}.")
            }
            (Happening::Merge, Order::Unordered) => {
                format!("In layer {layer}, modules {from} are merged.")
            }
            (Happening::Appearance, _) => format!("In layer {layer}, module {to} appeared."),
            (Happening::End, _) => format!(
                "After layer {}, module {from} ended.",
                layers[event.layer - 1]
            ),
        }
    }

    /// A table of the `most` largest modules, whose first row is the header.
    pub fn module_rows(
        &self,
        layers: &[String],
        nodes: &[String],
        most: usize,
    ) -> Vec<Vec<String>> {
        let mut modules = vec![Vec::new(); self.modules.min(most)];
        for state in &self.states {
            modules
                .get_mut(state.module - 1)
                .into_iter()
                .for_each(|own| own.push(state));
        }
        let row = |own: &Vec<&State>| {
            let mut flows = BTreeMap::new();
            own.iter()
                .for_each(|state| *flows.entry(state.node).or_insert(0.0) += state.flow);
            let mut leaders = Vec::from_iter(flows);
            leaders.order_by(|a, b| b.1.total_cmp(&a.1));
            let support = own.iter().map(|state| state.support).sum::<Option<f64>>();
            vec![
                own[0].module.to_string(),
                Vec::from_iter(
                    leaders
                        .iter()
                        .take(3)
                        .map(|leader| nodes[leader.0].as_str()),
                )
                .join(", "),
                leaders.len().to_string(),
                format!(
                    "{} of {}",
                    own.chunk_by(|a, b| a.layer == b.layer).count(),
                    layers.len()
                ),
                support.map_or("–".into(), |sum| format!("{:.2}", sum / own.len() as f64)),
            ]
        };
        let header = ["Module", "Top nodes", "Nodes", "Layers", "Support"].map(String::from);
        let rest = (self.modules > most)
            .then(|| vec!["…".into(), format!("and {} more", self.modules - most)]);
        [header.into()]
            .into_iter()
            .chain(modules.iter().map(row))
            .chain(rest)
            .collect()
    }

    /// The model, and what it ignores of `aggregate`, which is the sum of the layers.
    pub fn model(&self, aggregate: &Network) -> String {
        let rounded = |value: f64| (value * 1000.0).round() / 1000.0;
        if self.method != Method::Modularity {
            let objective = match self.method {
                Method::Uniform => format!(
                    "regularized map equation, uniform prior, strength {}",
                    self.strength
                ),
                _ => "standard map equation".into(),
            };
            let limit = self
                .relax_limit
                .map_or(String::new(), |limit| format!(", relax limit {}", limit.0));
            let states = match self.relax_rate() {
                _ if self.coupling.is_infinite() => "the sum of the layers".into(),
                Some(rate) => format!("layers, relax rate {}{limit}", rounded(rate)),
                None => "layers".into(),
            };
            return format!(
                "{objective}, on {states}{}",
                View::Given.qualifier(aggregate, true)
            );
        }
        let coupling = match self.order {
            _ if self.coupling.is_infinite() => "infinite coupling".into(),
            Order::Ordered => format!("ordinal coupling {}", rounded(self.coupling)),
            Order::Unordered => format!("categorical coupling {}", rounded(self.coupling)),
        };
        let view = if self.is_weighted {
            View::Roots
        } else {
            View::Weights
        };
        format!(
            "multilayer modularity, resolution {}, {coupling}{}",
            rounded(self.resolution),
            view.qualifier(aggregate, false)
        )
    }

    /// The relax rate, if the modules are those of `standard` on the states.
    pub fn relax_rate(&self) -> Option<f64> {
        Some(self.coupling).filter(|rate| self.method == Method::Standard && rate.is_finite())
    }

    /// The significance test of the modules and, if that passes, the two tests of change.
    pub fn criteria(&self) -> Vec<Criterion> {
        let (test, [constant, permuted]) = (&self.test, self.test.leads_needed);
        let mut criteria = vec![Criterion::at_least(
            "Held-out gain of modules (bits)",
            test.bits,
            test.bits_needed,
        )];
        if test.beats_chance() {
            criteria.extend([
                Criterion::above(
                    "Gain over constant modules (z)",
                    test.lead_over_lasting,
                    constant,
                ),
                Criterion::above(
                    "Gain over layer-permuted modules (z)",
                    test.lead_over_other_layers,
                    permuted,
                ),
            ]);
        }
        criteria
    }

    /// The [criteria](Self::criteria), as sentences.
    pub fn reasons(&self) -> String {
        Vec::from_iter(self.criteria().iter().map(Criterion::to_string)).join(" ")
    }
}
