//! From results to figures, tables, checked claims and a self-contained page.
//!
//! ```
//! use priormap_datasets::Cache;
//! use priormap_formats::{Source, settings::Table};
//! use priormap_sweep::{Config, Sweep};
//!
//! let text = "repetitions = 2\nr = [0, 0.9]\n[[network]]\nlfr = { nodes = 300 }";
//! let config = Config::from_table(&Table::parse(&Source::from_bytes("demo.toml", text.into())?)?)?;
//! let results = Sweep::prepare(&config, &Cache::new("raw"))?.results()?;
//!
//! let folder = tempfile::tempdir()?;
//! priormap_report::write_report(&results, folder.path())?;
//! assert!(folder.path().join("figures/modules.pdf").exists());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assessment;
mod claims;
mod draw;
mod page;
mod paper;
mod run;
mod sections;
mod table_one;

pub use assessment::assessment_files;
pub use claims::{Claims, Judgement, Verdict};
pub use paper::write_paper;
pub use run::write_report;
