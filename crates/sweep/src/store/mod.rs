//! The folder in which a sweep keeps its work.

mod aside;
pub(crate) mod folder;
pub(crate) mod log;
pub(crate) mod merge;
pub(crate) mod partitions;
pub(crate) mod read;
pub(crate) mod stored;
