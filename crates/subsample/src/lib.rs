//! Incomplete observations: thinning and other [`Damage`], label noise, and rewiring as a null model.
//!
//! A weight is a count of multiedges. [`Observations`] removes an exact number of them, uniformly
//! and without replacement, in time proportional to the links however large the weights are.
//!
//! The loops take a `dyn Rng`, so that they are compiled here, once and optimised, whoever calls them.
//!
//! ```
//! use priormap_network::{Direction, Fraction, Link, Network};
//! use priormap_subsample::{Observations, Unit};
//! use rand::SeedableRng;
//!
//! let links = vec![Link::new(0, 1, 6.0), Link::new(1, 2, 4.0)];
//! let network = Network::new(3, Direction::Directed, links)?;
//! let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
//!
//! let sample = Observations::new(&network, Unit::Multiedges)?.thin(Fraction::percent(30), &mut rng);
//! assert_eq!(sample.total_weight(), 7.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod damage;
mod hypergeometric;
mod nested;
mod noise;
mod random;
mod rewire;
mod scale;
mod stream;
mod thin;
mod variates;

pub use damage::{Damage, Damaged};
pub use noise::{noisy_labels, wrong_labels};
pub use random::random_network;
pub use rewire::rewire;
pub use scale::{ScaleError, scale_weights};
pub use stream::stream;
pub use thin::{Observations, ThinError, Unit};
