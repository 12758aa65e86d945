//! The modules of a state network, by state and by physical node, in Infomap's formats and as CSV.

use std::collections::BTreeMap;
use std::fmt::Write;

use priormap_mapeq::Child;
use priormap_network::sort::Sort;
use priormap_network::{Context, Direction, Network, States};

use super::Clustering;
use super::tree::spelt;
use crate::Input;
use crate::cells::{Number, cell};
use crate::escape::escape;

/// A writer of one partition of states.
#[derive(Debug)]
pub struct StateClustering<'a> {
    clustering: Clustering<'a>,
    input: &'a Input,
    states: &'a States,
    layers: BTreeMap<u32, (u64, String)>,
}

impl<'a> StateClustering<'a> {
    /// `clustering` is of the `states`, each with the name and the id of its node in the `input`.
    pub fn new(clustering: Clustering<'a>, input: &'a Input, states: &'a States) -> Self {
        Self {
            clustering,
            input,
            states,
            layers: input.layers_by_context(),
        }
    }

    /// The state's id, its node's, and any layer's.
    fn ids(&self, state: usize) -> (u32, String) {
        let layer = self
            .layers
            .get(&self.states.states()[state].context)
            .map(|layer| format!(" {}", layer.0));
        (
            self.states.id_of(state),
            format!(
                "{}{}",
                self.clustering.ids[state],
                layer.unwrap_or_default()
            ),
        )
    }

    fn preamble(&self, level: &str, columns: &str) -> String {
        let layers = self
            .layers
            .values()
            .filter(|(id, name)| id.to_string() != *name);
        let layers = String::from_iter(
            layers.map(|(id, name)| format!("layer {id} \"{}\"\n# ", escape(name))),
        );
        let layer = if level == "state" && self.states.has_layers() {
            " layer_id"
        } else {
            ""
        };
        self.clustering.preamble(&format!(
            "higher order\n# {level} level\n# {layers}{columns}{layer}"
        ))
    }

    /// Each state with its module from 1 and its flow, by module and then by flow.
    fn ranked(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let modules = (1..).zip(self.clustering.modules());
        modules
            .flat_map(|(module, (_, states))| states.iter().map(move |&state| (state, module)))
            .map(|(state, module)| (state, module, self.clustering.flows.visit_rates()[state]))
    }

    /// `_states.clu`.
    pub fn states_clu(&self) -> String {
        self.ranked().fold(
            self.preamble("state", "state_id module flow node_id"),
            |text, (state, module, flow)| {
                let (id, rest) = self.ids(state);
                text + &format!("{id} {module} {} {rest}\n", Number(flow))
            },
        )
    }

    /// `_states.tree`.
    pub fn states_tree(&self) -> String {
        let mut text = self.preamble("state", "path flow name state_id node_id");
        self.clustering.tree.walk(&mut |child, path| {
            if let Child::Node(state) = child {
                let ((id, rest), flow) = (
                    self.ids(state),
                    Number(self.clustering.flows.visit_rates()[state]),
                );
                let _ = writeln!(
                    text,
                    "{} {flow} \"{}\" {id} {rest}",
                    spelt(path),
                    escape(&self.clustering.names[state])
                );
            }
        });
        text
    }

    /// A table of `state,node,module,flow`, with the `layer` or the `previous` node if states have one.
    pub fn states_csv(&self) -> String {
        let column = match self.states.context() {
            Context::Id => "",
            Context::Previous => "previous,",
            _ => "layer,",
        };
        self.ranked().fold(
            format!("state,node,{column}module,flow\n"),
            |text, (state, module, flow)| {
                let context = self.states.states()[state].context;
                let context = match self.states.context() {
                    Context::Id => String::new(),
                    Context::Previous => {
                        format!("{},", cell(&self.input.dataset.names[context as usize]))
                    }
                    _ => format!("{},", cell(&self.layers[&context].1)),
                };
                text + &format!(
                    "{},{},{context}{module},{}\n",
                    self.ids(state).0,
                    cell(&self.clustering.names[state]),
                    Number(flow)
                )
            },
        )
    }

    /// A line for each module that a node is in, from the node's id and name, the module, the flow and its share.
    fn by_node(
        &self,
        header: String,
        line: impl Fn(u32, &str, usize, [Number; 2]) -> String,
    ) -> String {
        self.clustering
            .ranking
            .shares(self.clustering.flows)
            .iter()
            .fold(header, |text, own| {
                text + &line(
                    self.input.ids[own.node],
                    &self.input.dataset.names[own.node],
                    own.module,
                    [own.flow, own.share].map(Number),
                )
            })
    }

    /// `.clu`, with a row for each module that a node is in.
    pub fn clu(&self) -> String {
        self.by_node(
            self.preamble("physical", "node_id module flow"),
            |id, _, module, [flow, _]| format!("{id} {module} {flow}\n"),
        )
    }

    /// A table of `node,id,module,flow,share`, likewise.
    pub fn csv(&self) -> String {
        self.by_node(
            "node,id,module,flow,share\n".into(),
            |id, name, module, [flow, share]| {
                format!("{},{id},{module},{flow},{share}\n", cell(name))
            },
        )
    }

    /// `.tree`, likewise.
    pub fn tree(&self) -> String {
        let (tree, mut text) = (
            &self.clustering.tree,
            self.preamble("physical", "path flow name node_id"),
        );
        let mut write = |child: Child, path: &[usize]| {
            let Child::Module(place) = child else { return };
            let (mut flows, children) = (BTreeMap::new(), &tree.branches()[place].children);
            for child in children {
                if let &Child::Node(state) = child {
                    *flows
                        .entry(self.states.states()[state].node as usize)
                        .or_insert(0.0) += self.clustering.flows.visit_rates()[state];
                }
            }
            let mut flows = Vec::from_iter(flows);
            flows.order_by(|a, b| b.1.total_cmp(&a.1));
            // The nodes take ranks that no submodule has.
            let ranks = (1..)
                .zip(children)
                .filter(|(_, child)| matches!(child, Child::Node(_)));
            for ((node, flow), (rank, _)) in flows.into_iter().zip(ranks) {
                let (path, name) = (
                    spelt(&[path, &[rank]].concat()),
                    escape(&self.input.dataset.names[node]),
                );
                let _ = writeln!(
                    text,
                    "{path} {} \"{name}\" {}",
                    Number(flow),
                    self.input.ids[node]
                );
            }
        };
        write(Child::Module(0), &[]);
        tree.walk(&mut write);
        text
    }

    /// The network itself in Infomap's format, with the same ids.
    pub fn net(&self) -> String {
        let (names, ids, all) = (
            &self.input.dataset.names,
            &self.input.ids,
            self.states.states(),
        );
        let mut text = format!(
            "# {} links\n*Vertices {}\n",
            self.states.links().direction().name(),
            names.len()
        );
        text.extend(
            ids.iter()
                .zip(names)
                .map(|(id, name)| format!("{id} \"{}\"\n", escape(name))),
        );
        let (layer, node) = (
            |state: usize| self.layers[&all[state].context].0,
            |state: usize| ids[all[state].node as usize],
        );
        let mut section =
            |heading: String, links: &Network, ends: &dyn Fn(usize, usize) -> String| {
                text += &heading;
                text.extend(links.links().iter().map(|link| {
                    format!(
                        "{} {}\n",
                        ends(link.ends().0, link.ends().1),
                        Number(link.weight)
                    )
                }));
            };
        let links = self.states.links();
        match self.states.context() {
            Context::LinkedLayer => section("*Multilayer\n".into(), links, &|a, b| {
                format!("{} {} {} {}", layer(a), node(a), layer(b), node(b))
            }),
            _ if self.states.has_layers() => section("*Intra\n".into(), links, &|a, b| {
                format!("{} {} {}", layer(a), node(a), node(b))
            }),
            _ => {
                let states = String::from_iter(
                    (0..all.len())
                        .map(|state| format!("{} {}\n", self.states.id_of(state), node(state))),
                );
                let heading = if links.direction() == Direction::Directed {
                    "*Arcs"
                } else {
                    "*Links"
                };
                section(format!("*States\n{states}{heading}\n"), links, &|a, b| {
                    format!("{} {}", self.states.id_of(a), self.states.id_of(b))
                });
            }
        }
        if let Context::CoupledLayer(couplings) = self.states.context() {
            section("*Inter\n".into(), couplings, &|a, b| {
                format!("{} {} {}", layer(a), node(a), layer(b))
            });
        }
        text
    }
}
