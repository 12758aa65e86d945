//! A Python function as a detector.

use priormap::{DetectError, Detection, Detector, Direction, Evidence};
use pyo3::prelude::*;

/// Seeds run from 1 to this, as those of commands do.
const LARGEST_SEED: u64 = i32::MAX as u64;

/// The callable takes the number of nodes, the links, their direction and a seed, and returns each
/// node's module.
pub(crate) struct Function {
    pub(crate) callable: Py<PyAny>,
    pub(crate) version: String,
}

impl Detector for Function {
    fn detect(&self, evidence: Evidence<'_>, seed: u64) -> Result<Detection, DetectError> {
        let network = evidence.network;
        let links: Vec<_> = network
            .links()
            .iter()
            .map(|link| (link.source, link.target, link.weight))
            .collect();
        let is_directed = network.direction() == Direction::Directed;
        let arguments = (
            network.node_count(),
            links,
            is_directed,
            seed % LARGEST_SEED + 1,
        );
        let modules = Python::try_attach(|py| {
            let answer = self.callable.call1(py, arguments);
            answer
                .and_then(|answer| answer.extract(py))
                .map_err(|error: PyErr| error.to_string())
        });
        let modules = modules.unwrap_or(Err("Python has ended".into()));
        Detection::of_modules(evidence, modules.map_err(DetectError::Failed)?)
    }

    fn version(&self) -> String {
        self.version.clone()
    }
}
