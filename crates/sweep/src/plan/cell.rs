//! What a cell is, and what it gives.

use std::collections::BTreeMap;
use std::fmt;
use std::num::NonZeroU32;

use priormap_mapeq::{MarkovTime, Method, Resolution, Strength};
use priormap_network::Fraction;
use priormap_text::quote;
use priormap_text::settings::suggest;
use serde::{Deserialize, Serialize};

use crate::DetectorName;

/// A method with its settings: one curve in a figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Series {
    /// Someone else's detector, if that finds the modules. `method` is then the walk that scores them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub detector: Option<DetectorName>,
    /// The method.
    pub method: Method,
    /// μ, the share of the nodes whose label is redrawn, if the method has noisy labels.
    pub mu: Option<Fraction>,
    /// The strength of the prior, if the method has one.
    pub strength: Option<Strength>,
    /// The Markov time, unless it is 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub markov_time: Option<MarkovTime>,
    /// The resolution of modularity, unless it is 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub resolution: Option<Resolution>,
    /// The number of modules that is asked for, if one is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub modules: Option<NonZeroU32>,
}

impl Series {
    /// A method without label noise, at strength 1 if it has a prior.
    pub fn new(method: Method) -> Self {
        Self {
            detector: None,
            method,
            mu: None,
            strength: method.is_regularized().then(Strength::default),
            markov_time: None,
            resolution: None,
            modules: None,
        }
    }

    /// The method, or the one of these detectors, that has this name.
    ///
    /// # Errors
    /// If none has it. The message suggests the nearest.
    pub fn named(name: &str, detectors: &[DetectorName]) -> Result<Self, String> {
        let own = Method::ALL.iter().copied().map(Self::new);
        let all: Vec<Self> = own
            .chain(detectors.iter().copied().map(Self::of_detector))
            .collect();
        let names: Vec<&str> = all.iter().map(Self::name).collect();
        let found = all.iter().copied().find(|series| series.name() == name);
        found.ok_or_else(|| format!("{} is not a method; {}", quote(name), suggest(name, &names)))
    }

    /// Someone else's detector.
    pub fn of_detector(name: DetectorName) -> Self {
        Self {
            detector: Some(name),
            ..Self::new(Method::Standard)
        }
    }

    /// The name of the detector or the method.
    pub fn name(&self) -> &str {
        self.detector
            .as_ref()
            .map_or(self.method.name(), DetectorName::as_str)
    }

    /// The same series at the method's own scale.
    pub fn at_usual_scale(self) -> Self {
        Self {
            markov_time: None,
            resolution: None,
            modules: None,
            ..self
        }
    }

    /// Whether it sets a Markov time, a resolution or a number of modules.
    pub fn sets_scale(self) -> bool {
        self != self.at_usual_scale()
    }
}

impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let strength = self
            .strength
            .filter(|&strength| strength != Strength::default());
        let parts = [
            Some(self.name().into()),
            self.mu.map(|mu| format!("μ = {mu}")),
            strength.map(|strength| format!("strength {strength}")),
            self.markov_time.map(|time| format!("Markov time {time}")),
            self.resolution
                .map(|resolution| format!("resolution {resolution}")),
            self.modules.map(|count| format!("{count} modules")),
        ];
        f.pad(&parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}

/// A setting as a series holds it: none if it has its default value.
pub(crate) fn unless_usual<T: Default + PartialEq>(value: T) -> Option<T> {
    (value != T::default()).then_some(value)
}

/// What one cell measured.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The number of modules found in the sample.
    pub modules: u32,
    /// The sample's nodes without links.
    pub isolated: u32,
    /// The codelength of those modules, in bits.
    pub codelength: f64,
    /// Their AMI with the known partition, if there is one.
    pub ami: Option<f64>,
    /// The held-out savings.
    pub savings: f64,
}

/// A cell of some network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Cell {
    pub(crate) series: Series,
    pub(crate) r: Fraction,
    pub(crate) repetition: u32,
}

/// Finished cells, by network.
#[derive(Debug, Default)]
pub(crate) struct Cells(pub(crate) BTreeMap<String, BTreeMap<Cell, Outcome>>);

impl Cells {
    pub(crate) fn get(&self, network: &str, cell: &Cell) -> Option<&Outcome> {
        self.0.get(network)?.get(cell)
    }

    /// Returns what was there before.
    pub(crate) fn insert(
        &mut self,
        network: &str,
        cell: Cell,
        outcome: Outcome,
    ) -> Option<Outcome> {
        self.0
            .entry(network.into())
            .or_default()
            .insert(cell, outcome)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, Cell, Outcome)> {
        self.0.iter().flat_map(|(network, cells)| {
            cells
                .iter()
                .map(move |(&cell, &outcome)| (network.as_str(), cell, outcome))
        })
    }
}
