//! Picking out one curve of a network.

use std::num::NonZeroU32;

use priormap_mapeq::{MarkovTime, Method, Resolution, Strength};
use priormap_network::Fraction;
use priormap_sweep::{DetectorName, NetworkRecord, Series};

/// A series, with the default of each setting spelt out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Selector {
    pub(crate) detector: Option<DetectorName>,
    pub(crate) method: Method,
    pub(crate) mu: Fraction,
    pub(crate) strength: Strength,
    pub(crate) markov_time: MarkovTime,
    pub(crate) resolution: Resolution,
    pub(crate) modules: Option<NonZeroU32>,
}

impl Selector {
    pub(crate) fn of(series: Series) -> Self {
        Self {
            detector: series.detector,
            method: series.method,
            mu: series.mu.unwrap_or_default(),
            strength: series.strength.unwrap_or_default(),
            markov_time: series.markov_time.unwrap_or_default(),
            resolution: series.resolution.unwrap_or_default(),
            modules: series.modules,
        }
    }

    /// The method or the detector, with its usual settings.
    pub(crate) fn plain(self) -> Series {
        self.detector
            .map_or(Series::new(self.method), Series::of_detector)
    }

    pub(crate) fn find(self, network: &NetworkRecord) -> Option<Series> {
        network
            .series
            .iter()
            .copied()
            .find(|&series| Self::of(series) == self)
    }

    /// The series' name, without the settings that have their defaults.
    pub(crate) fn name(self) -> String {
        let usual = Self::of(Series::new(self.method));
        let mut series = self.plain();
        series.mu = Some(self.mu).filter(|&mu| mu != usual.mu);
        series.strength = series.strength.and(Some(self.strength));
        series.markov_time = Some(self.markov_time).filter(|&time| time != usual.markov_time);
        series.resolution = Some(self.resolution).filter(|&value| value != usual.resolution);
        series.modules = self.modules;
        series.to_string()
    }
}
