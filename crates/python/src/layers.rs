//! Modules in layers.

use std::path::PathBuf;
use std::sync::Arc;

use priormap::{LayerModules, LayerOptions, LayeredNetwork, Layers, Reader, Spell};
use pyo3::prelude::*;

use crate::call::{as_keyword, call, failure};
use crate::network::{Network, existing};
use crate::options::Options;

#[pyclass(frozen, module = "priormap._native")]
pub(crate) struct Layered(Arc<LayerModules>);

#[pymethods]
impl Layered {
    fn json(&self) -> String {
        self.0.to_json()
    }

    fn diagram(&self) -> String {
        self.0.diagram()
    }

    fn names(&self) -> Vec<String> {
        self.0.network().nodes().into()
    }

    /// What was understood, and what to check.
    fn notes(&self) -> [Vec<String>; 2] {
        self.0.network().notes(as_keyword)
    }

    /// Each state's node, layer, module and support.
    fn states(&self) -> Vec<(usize, usize, usize, Option<f64>)> {
        let states = self.0.details().states.iter();
        states
            .map(|state| (state.node, state.layer, state.module, state.support))
            .collect()
    }

    fn html(&self, py: Python) -> PyResult<String> {
        let found = self.0.clone();
        call(py, None, move || {
            let files = found.files(&[]);
            let page = files.iter().filter(|(name, _)| *name == "report.html");
            Ok(page
                .map(|(_, content)| String::from_utf8_lossy(content))
                .collect())
        })
    }

    /// Returns a warning about the figures, if there is one.
    fn write(&self, py: Python, folder: PathBuf, force: bool) -> PyResult<Option<String>> {
        let found = self.0.clone();
        call(py, None, move || {
            let files = found.files(&[]);
            files.write(folder, existing(force))?;
            Ok(files.warning())
        })
    }
}

/// The layers: networks with their names, or files with a node table and the options of reading.
#[derive(FromPyObject)]
pub(crate) enum Source<'py> {
    Networks(Vec<(String, PyRef<'py, Network>)>),
    Files(Vec<PathBuf>, Option<PathBuf>, Options),
}

#[pyfunction]
pub(crate) fn layers(
    py: Python,
    source: Source,
    layering: Options,
    mut options: Options,
) -> PyResult<Layered> {
    let (layering, threads): (LayerOptions, _) = (layering.keyed()?, options.parse("threads")?);
    let layers: Layers = options.keyed()?;
    let run = move |network: LayeredNetwork| Ok(Layered(Arc::new(layers.run(&network)?)));
    match source {
        Source::Networks(named) => {
            let named = Vec::from_iter(
                named
                    .into_iter()
                    .map(|(name, network)| (name, network.0.clone())),
            );
            call(py, threads, move || {
                run(LayeredNetwork::from_networks_with(&named, &layering)?)
            })
        }
        Source::Files(files, nodes, reading) => {
            let reader = nodes
                .into_iter()
                .fold(Reader::with_options(reading.keyed()?), Reader::nodes);
            call(py, threads, move || {
                run(reader.read_layers(&files, &layering)?)
            })
        }
    }
}

/// The layers' names, and the range of those that each row is in.
type Cut = (Vec<String>, Vec<(usize, usize)>);

/// Each row has the places of its start and its end among the `times`. Without `has_ends`, only its start counts.
#[pyfunction]
pub(crate) fn cut(
    times: Vec<String>,
    rows: Vec<[Option<usize>; 2]>,
    has_ends: bool,
    layering: Options,
) -> PyResult<Cut> {
    let spell = |[start, end]: [Option<usize>; 2]| {
        start
            .filter(|_| !has_ends)
            .map_or(Spell::Between(start, end), Spell::At)
    };
    let cut = layering
        .keyed::<LayerOptions>()?
        .cut(&times, &Vec::from_iter(rows.into_iter().map(spell)));
    let (names, ranges) = cut.map_err(|(row, problem)| {
        failure(priormap::Error::new(
            priormap::ErrorKind::Usage,
            match row {
                Some(row) => format!("row {row}: {problem}"),
                None => format!("the table {problem}"),
            },
        ))
    })?;
    Ok((
        names,
        ranges
            .into_iter()
            .map(|range| (range.start, range.end))
            .collect(),
    ))
}

#[pyfunction]
pub(crate) fn are_start_and_end(first: &str, second: &str) -> bool {
    LayerOptions::are_start_and_end(first, second)
}
