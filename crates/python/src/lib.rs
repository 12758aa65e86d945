//! `priormap._native`: the library's calls, with plain values going in and out.
//!
//! What a Python user sees is in `python/priormap`. That side knows graphs, nodes as objects and
//! docstrings. This side knows nodes by name and by place, and takes columns of numbers as bytes, in
//! the machine's own order, so that it needs no NumPy.

#![cfg(feature = "extension")]

mod call;
mod detect;
mod function;
mod layers;
mod network;
mod options;
mod states;
mod tools;

#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::call::Failure;
    #[pymodule_export]
    use crate::detect::{Assessed, Found, assess, detect};
    #[pymodule_export]
    use crate::layers::{Layered, are_start_and_end, cut, layers};
    #[pymodule_export]
    use crate::network::{Network, build, lfr, read};
    #[pymodule_export]
    use crate::options::keys;
    #[pymodule_export]
    use crate::states::{Overlapping, States, detect_states, of_paths, read_any};
    #[pymodule_export]
    use crate::tools::{ami, ami_of_files, command, predict, run};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
