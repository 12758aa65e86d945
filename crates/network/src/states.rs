//! State networks, whose nodes are physical nodes in a context (Rosvall and others 2014; De Domenico and others 2015).

use std::collections::BTreeSet;

use crate::sort::Sort;
use crate::{Direction, Link, Network, NetworkError};

/// What a state's context is, and how the walker passes from one to another.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Context {
    /// A number of its own. The links are all that there is.
    Id,
    /// The node that the walker came from.
    Previous,
    /// A layer, with links between layers as any others.
    LinkedLayer,
    /// A layer, with no links to others. A relax rate or a prior couples them.
    Layer,
    /// A layer, with these weights between the states of one node.
    CoupledLayer(Network),
}

/// A physical node in a context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StateNode {
    /// The number of the layer, of the previous node, or of the state itself.
    pub context: u32,
    /// The physical node.
    pub node: u32,
}

/// States, ordered by context and then by node, and the links between them.
#[derive(Clone, Debug, PartialEq)]
pub struct States {
    context: Context,
    states: Vec<StateNode>,
    node_count: usize,
    links: Network,
}

/// A link between physical nodes, with the context of each end.
pub type StateLink = (Link, [u32; 2]);

fn ends((link, contexts): &StateLink) -> [StateNode; 2] {
    [(contexts[0], link.source), (contexts[1], link.target)]
        .map(|(context, node)| StateNode { context, node })
}

impl States {
    /// The states that these links join, and any `listed` ones. If there are `couplings`, they replace the `context`.
    ///
    /// # Errors
    /// As for [`Network::new`].
    pub fn new(
        context: Context,
        (node_count, direction): (usize, Direction),
        links: impl Iterator<Item = StateLink> + Clone,
        couplings: &[StateLink],
        mut states: Vec<StateNode>,
    ) -> Result<Self, NetworkError> {
        let links = links.filter(|link| link.0.weight != 0.0);
        states.extend(
            links
                .clone()
                .chain(couplings.iter().copied())
                .flat_map(|link| ends(&link)),
        );
        let key = |state: &StateNode| u64::from(state.context) << 32 | u64::from(state.node);
        states.order_by_key(key);
        states.dedup();
        states.shrink_to_fit();
        if let Some(state) = states
            .iter()
            .find(|state| state.node as usize >= node_count)
        {
            return Err(NetworkError::NoSuchNode(state.node, node_count));
        }
        let between_states = |link: StateLink| {
            let [source, target] = ends(&link)
                .map(|end| states.partition_point(|state| key(state) < key(&end)) as u32);
            Link::new(source, target, link.0.weight)
        };
        let network = |links| Network::new(states.len(), direction, links);
        Ok(Self {
            context: match couplings {
                [] => context,
                _ => Context::CoupledLayer(network(
                    couplings.iter().copied().map(between_states).collect(),
                )?),
            },
            links: network(links.map(between_states).collect())?,
            node_count,
            states,
        })
    }

    /// Layers on the same nodes, numbered from 0. A node has a state where it has a link.
    ///
    /// # Panics
    /// If there is no layer, or a later one has more nodes than the first.
    pub fn of_layers(layers: &[Network]) -> Self {
        let links = (0..).zip(layers).flat_map(|(layer, network)| {
            network.links().iter().map(move |&link| (link, [layer; 2]))
        });
        let shape = (layers[0].node_count(), layers[0].direction());
        Self::new(Context::Layer, shape, links, &[], Vec::new())
            .expect("the layers are networks on the same nodes")
    }

    /// The same links, with a state for every node in every context.
    #[must_use]
    pub fn completed(&self) -> Self {
        let nodes =
            |context| (0..self.node_count as u32).map(move |node| StateNode { context, node });
        self.with_states(self.contexts().into_iter().flat_map(nodes).collect())
    }

    /// The same links, with these states too.
    ///
    /// # Panics
    /// If one is of a node that does not exist.
    #[must_use]
    pub fn with_states(&self, states: Vec<StateNode>) -> Self {
        let physical = |link: &Link| {
            let [from, to] = [link.source, link.target].map(|state| self.states[state as usize]);
            (
                Link::new(from.node, to.node, link.weight),
                [from.context, to.context],
            )
        };
        let couplings = match &self.context {
            Context::CoupledLayer(couplings) => couplings.links().iter().map(physical).collect(),
            _ => Vec::new(),
        };
        let (shape, links) = (
            (self.node_count, self.links.direction()),
            self.links.links().iter().map(physical),
        );
        Self::new(
            self.context.clone(),
            shape,
            links,
            &couplings,
            [&self.states[..], &states].concat(),
        )
        .expect("the nodes exist")
    }

    /// The kind of context.
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// Whether the contexts are layers.
    pub fn has_layers(&self) -> bool {
        !matches!(self.context, Context::Id | Context::Previous)
    }

    /// The distinct contexts, in order.
    pub fn contexts(&self) -> BTreeSet<u32> {
        self.states
            .chunk_by(|a, b| a.context == b.context)
            .map(|states| states[0].context)
            .collect()
    }

    /// The states.
    pub fn states(&self) -> &[StateNode] {
        &self.states
    }

    /// The number by which files know a state: its own, or else its place from 1.
    pub fn id_of(&self, state: usize) -> u32 {
        if self.context == Context::Id {
            self.states[state].context
        } else {
            state as u32 + 1
        }
    }

    /// The number of physical nodes, with any that have no state.
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// The links, by the states' places.
    pub fn links(&self) -> &Network {
        &self.links
    }
}
