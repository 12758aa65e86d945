//! The data types that all priormap crates share.
//!
//! Nodes are the numbers `0..N`. A [`Network`] holds the links between them, and a [`Dataset`]
//! adds what else is known: names, [`Labels`], [`Types`] and a ground-truth [`Partition`].
//!
//! ```
//! use priormap_network::{Direction, Link, Network};
//!
//! let links = vec![Link::new(0, 1, 2.0), Link::new(1, 0, 3.0)];
//! let network = Network::new(3, Direction::Undirected, links)?;
//! assert_eq!(network.links(), [Link::new(0, 1, 5.0)]);
//! assert_eq!(network.isolated_count(), 1);
//! # Ok::<(), priormap_network::NetworkError>(())
//! ```

mod components;
mod coordinates;
#[doc(hidden)]
pub mod csr;
mod dataset;
mod fraction;
mod hierarchy;
#[doc(hidden)]
pub mod keys;
mod labels;
pub mod layout;
mod network;
mod outliers;
pub mod parallel;
mod partition;
pub mod sort;
mod states;
pub mod stop;

pub use components::Connectivity;
pub use coordinates::Coordinates;
pub use dataset::Dataset;
pub use fraction::{Fraction, FractionError};
pub use hierarchy::Hierarchy;
pub use labels::{Labels, Types};
pub use network::{Direction, Link, Network, NetworkError};
pub use partition::{Members, Partition};
pub use states::{Context, StateLink, StateNode, States};
