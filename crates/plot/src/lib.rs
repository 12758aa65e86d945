//! Figures, from results that they are handed. Lengths are in points, at their size in print.
//!
//! ```
//! use priormap_datasets::Cache;
//! use priormap_sweep::{Config, Metric, Sweep};
//! use priormap_text::{Source, settings::Table};
//!
//! let text = "repetitions = 2\nr = [0, 0.9]\n[[network]]\nlfr = { nodes = 300 }";
//! let config = Config::from_table(&Table::parse(&Source::from_bytes("demo.toml", text.into())?)?)?;
//! let results = Sweep::prepare(&config, &Cache::new("raw"))?.results()?;
//!
//! let figure = priormap_plot::curves::figure(&results, &Default::default(), Metric::Modules).unwrap();
//! assert!(figure.svg().contains("Number of modules"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[doc(hidden)]
pub mod affinities;
#[doc(hidden)]
pub mod alluvial;
mod axes;
mod canvas;
pub mod changes;
mod convert;
pub mod curves;
pub mod dots;
mod figure;
mod fitting;
mod grid;
pub mod heat;
pub mod icicle;
mod layout;
mod legend;
mod letters;
#[doc(hidden)]
pub mod matrix;
pub mod module_map;
pub mod network_map;
mod panel;
pub mod scales;
pub mod schematic;
mod style;

pub use figure::{Figure, in_points, width_of};
pub use letters::warning_on_letters;
