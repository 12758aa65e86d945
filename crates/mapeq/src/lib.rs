//! The regularized map equation: flows, priors and codelength.
//!
//! A [`Model`] says how a random walker moves. [`Flows`] holds the rate F_ij of its coded steps
//! from i to j, and gives the [codelength](Flows::codelength) of any two-level partition.
//! Time and memory are O(N + links) under every prior.
//!
//! ```
//! use priormap_mapeq::{Flows, Method, Model};
//! use priormap_network::{Direction, Link, Network, Partition};
//!
//! let pairs = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)];
//! let links = pairs.map(|(i, j)| Link::new(i, j, 1.0)).to_vec();
//! let network = Network::new(6, Direction::Undirected, links)?;
//! let triangles = Partition::new(vec![0, 0, 0, 1, 1, 1]);
//!
//! // Seven links are enough for the standard map equation, but not for the prior.
//! assert!(Flows::new(&network, &Model::new(Method::Standard))?.savings(&triangles) > 0.0);
//! assert!(Flows::new(&network, &Model::new(Method::Uniform))?.savings(&triangles) < 0.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod anderson;
mod codelength;
mod flows;
mod model;
mod prior;
mod stationary;

pub use codelength::ModuleFlow;
pub use flows::{FlowError, Flows};
pub use model::{Method, Model, ParseError, Strength};
pub use prior::{Prior, PriorNode};
