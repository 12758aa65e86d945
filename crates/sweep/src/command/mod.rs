//! Other people's programs as detectors. `docs/detectors.md` describes what they are given.

mod exchange;
pub(crate) mod process;
pub(crate) mod program;
