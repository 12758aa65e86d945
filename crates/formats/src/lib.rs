//! Readers and writers of network and partition files.
//!
//! Readers work out the encoding, format and dialect, say what they understood, and refuse what
//! they cannot be sure of with the file, the line, the cause and the remedy.
//!
//! ```
//! use priormap_formats::{Input, ReadOptions, Source};
//!
//! let links = Source::from_bytes("calls.csv", b"From;To;Weight\nAda;Bo;1,5\nBo;Cy;2\n".to_vec())?;
//! let input = Input::parse(&links, None, &ReadOptions::default())?;
//! assert_eq!(input.dataset.names, ["Ada", "Bo", "Cy"]);
//! assert_eq!(input.dataset.network.total_weight(), 3.5);
//! # Ok::<(), priormap_formats::FormatError>(())
//! ```

mod assemble;
mod builder;
mod carried;
mod cells;
mod container;
mod draft;
mod error;
mod escape;
mod input;
mod join;
mod layered;
mod marks;
mod missing;
mod names;
mod node_table;
mod options;
mod pairs;
mod partition;
mod plausibility;
mod prior;
mod read;
mod room;
mod states;
mod table;
mod times;
mod weights;
pub mod write;

pub use assemble::Input;
pub use builder::Builder;
pub use layered::Layered;
pub use names::natural_order;
pub use options::{Decimal, Delimiter, Dialect, InputFormat, LayerOptions, ReadOptions, Where};
pub use partition::{Overlap, Paired, PartitionFile, PartitionPath};
pub use priormap_text::{Bytes, Fault, FormatError, Source, settings};
pub use times::{Spell, TimeFormat, Window};
