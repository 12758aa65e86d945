//! A run's points as curves along what varies: r, a key of the generator, or a setting of the methods.

use std::collections::{BTreeMap, BTreeSet};

use priormap_network::Fraction;
use priormap_network::sort::Sort;

use crate::{AXES, Look, NetworkRecord, Point, Results, Series};

/// The curves of one network along one axis, with all else fixed.
#[derive(Clone, Debug)]
pub struct Slice<'a> {
    /// The network's title, and what is fixed.
    pub title: String,
    /// The first of the combinations that it runs through.
    pub network: &'a NetworkRecord,
    /// The key of its axis.
    pub x: &'static str,
    /// Its r, unless that is the axis.
    pub r: Option<Fraction>,
    /// In the config's order.
    pub lines: Vec<Line<'a>>,
}

/// One curve.
#[derive(Clone, Debug)]
pub struct Line<'a> {
    /// Without the setting that is the axis.
    pub series: Series,
    /// By their places on the axis.
    pub points: Vec<(f64, &'a Point)>,
}

/// Up to `most` of some items, evenly spaced from the first to the last.
pub fn spread_out<T: Clone>(all: &[T], most: usize) -> Vec<T> {
    let count = all.len().min(most);
    (0..count)
        .map(|place| all[place * (all.len() - 1) / (count - 1).max(1)].clone())
        .collect()
}

/// A series's value of a setting, and the series without it. None if the setting does not apply.
fn setting(series: Series, key: &str) -> Option<(f64, Series)> {
    let axis = AXES
        .iter()
        .find(|axis| axis.name == key && (axis.applies)(series))?;
    Some((
        (axis.get)(&series)
            .unwrap_or(axis.usual.into())
            .parse()
            .ok()?,
        axis.without(series),
    ))
}

impl Results {
    /// The networks of each `[[network]]`, with the keys that vary among its points. The most likely axis is first.
    pub fn families(&self) -> impl Iterator<Item = (&[NetworkRecord], Vec<&'static str>)> {
        let families = self
            .manifest
            .networks
            .chunk_by(|a, b| a.shared_name() == b.shared_name());
        families.map(|family| {
            let varies = |key: &&str| {
                let of_series = family[0]
                    .series
                    .iter()
                    .filter_map(|&series| Some(setting(series, key)?.0));
                let values = family
                    .iter()
                    // `weight_mixing` varies with `mixing`, and is no axis unless it is listed.
                    .filter(|network| {
                        network
                            .variant
                            .iter()
                            .any(|own| own.values.iter().any(|value| value.0 == *key))
                    })
                    .filter_map(|network| network.number(key))
                    .chain(of_series);
                BTreeSet::from_iter(values.map(f64::to_bits)).len() > 1
                    || (*key == "r" && self.r_of(&family[0]).len() > 1)
            };
            (family, Look::axes().into_iter().filter(varies).collect())
        })
    }

    fn r_of(&self, network: &NetworkRecord) -> Vec<Fraction> {
        let all = self.manifest.config.r.iter().copied();
        all.filter(|r| network.r.as_ref().is_none_or(|own| own.contains(r)))
            .collect()
    }

    /// The slices of each `[[network]]`, along the axis that `[figures]` chooses if that varies, and else the most likely.
    pub fn slices(&self) -> Vec<Vec<Slice<'_>>> {
        let chosen = self.manifest.config.figures.x.as_deref();
        let slices = |(family, axes): (_, Vec<&'static str>)| {
            let x = axes
                .iter()
                .find(|&&key| Some(key) == chosen)
                .or(axes.first());
            self.slices_along(family, x.unwrap_or(&"r"))
        };
        self.families().map(slices).collect()
    }

    /// The slices of some combinations along an axis.
    pub fn slices_along<'a>(
        &'a self,
        family: &'a [NetworkRecord],
        x: &'static str,
    ) -> Vec<Slice<'a>> {
        let mut slices: Vec<Slice> = Vec::new();
        let mut places = BTreeMap::new();
        for network in family {
            let own = Vec::from_iter(
                self.points
                    .iter()
                    .filter(|point| point.network == network.name),
            );
            let title = network
                .variant
                .as_ref()
                .map_or(network.title.clone(), |variant| {
                    variant.after(&variant.title, x)
                });
            let all_r = self.r_of(network);
            for r in if x == "r" {
                vec![None]
            } else {
                all_r.iter().copied().map(Some).collect()
            } {
                let fixed = r
                    .filter(|&r| all_r.len() > 1 || r != Fraction::ZERO)
                    .map(|r| format!(", r = {r}"));
                let title = title.clone() + &fixed.unwrap_or_default();
                let place = *places.entry(title.clone()).or_insert(slices.len());
                slices.extend((place == slices.len()).then_some(Slice {
                    title,
                    network,
                    x,
                    r,
                    lines: Vec::new(),
                }));
                own.iter()
                    .filter(|point| r.is_none_or(|r| r == point.r))
                    .for_each(|point| slices[place].add(network, point));
            }
        }
        slices.iter_mut().for_each(Slice::settle);
        slices
    }
}

impl<'a> Slice<'a> {
    fn add(&mut self, network: &NetworkRecord, point: &'a Point) {
        let own = if self.x == "r" {
            Some(point.r.get())
        } else {
            network.number(self.x)
        };
        let (x, series) =
            setting(point.series, self.x).unwrap_or((own.unwrap_or(f64::NAN), point.series));
        match self
            .lines
            .iter_mut()
            .rev()
            .find(|line| line.series == series)
        {
            Some(line) => line.points.push((x, point)),
            None => self.lines.push(Line {
                series,
                points: vec![(x, point)],
            }),
        }
    }

    /// Puts the points in order. A method that lacks the setting on the axis gets a level line.
    fn settle(&mut self) {
        let places = self.places();
        for line in &mut self.lines {
            if line.points[0].0.is_nan() {
                line.points = places.iter().map(|&x| (x, line.points[0].1)).collect();
            }
            line.points.order_by(|a, b| a.0.total_cmp(&b.0));
        }
    }

    /// The places on its axis that have points.
    pub fn places(&self) -> Vec<f64> {
        let mut all = Vec::from_iter(
            self.lines
                .iter()
                .flat_map(|line| &line.points)
                .map(|point| point.0)
                .filter(|x| !x.is_nan()),
        );
        all.order_by(f64::total_cmp);
        all.dedup();
        all
    }
}
