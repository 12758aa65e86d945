//! Ranking of the series by paired differences in mean AMI.
//!
//! Series share their samples, so they are compared in pairs. Within a repetition, each has a mean AMI over all values of r
//! and of the generator's keys. Repetitions are independent, so Student's interval holds for the differences of those means.

use std::collections::BTreeMap;

use priormap_formats::write::{cell, or_empty};
use priormap_network::sort::Sort;

use crate::{Interval, NetworkRecord, Results, Series, Spread};

/// Only the best 100 series of a network are compared in pairs.
const MOST_COMPARED: usize = 100;

/// How one series fares on a network, under one kind of damage.
#[derive(Clone, Debug)]
pub struct Standing<'a> {
    /// The first of the network's combinations.
    pub network: &'a NetworkRecord,
    /// The series.
    pub series: Series,
    /// Its mean AMI.
    pub ami: f64,
    /// Its lead over each other series, the best first. The interval is none if they share only one repetition.
    pub leads: Vec<(Series, f64, Option<Interval>)>,
    repetitions: usize,
}

impl Results {
    /// For each network with known groups and each kind of damage, the series with the best first.
    pub fn standings(&self) -> Vec<Vec<Standing<'_>>> {
        let families = self
            .manifest
            .networks
            .chunk_by(|a, b| a.shared_name() == b.shared_name());
        families
            .flat_map(|family| self.standings_on(family))
            .collect()
    }

    fn standings_on<'a>(&self, family: &'a [NetworkRecord]) -> Vec<Vec<Standing<'a>>> {
        let names =
            std::collections::BTreeSet::from_iter(family.iter().map(|network| &network.name));
        // For each repetition, the sum of the AMIs and their number.
        let mut sums: BTreeMap<Series, BTreeMap<u32, (f64, f64)>> = BTreeMap::new();
        for point in self
            .points
            .iter()
            .filter(|point| names.contains(&point.network))
        {
            for (repetition, ami) in point
                .runs
                .iter()
                .filter_map(|(repetition, outcome)| Some((*repetition, outcome.ami?)))
            {
                let sum = sums
                    .entry(point.series)
                    .or_default()
                    .entry(repetition)
                    .or_default();
                *sum = (sum.0 + ami, sum.1 + 1.0);
            }
        }
        let mean = |values: &[f64]| Spread::of(values).map_or(0.0, |spread| spread.mean);
        let mut all = Vec::from_iter(sums.into_iter().map(|(series, sums)| {
            (
                series,
                Vec::from_iter(sums.values().map(|sum| sum.0 / sum.1)),
            )
        }));
        all.order_by(|a, b| {
            a.0.damage
                .cmp(&b.0.damage)
                .then(mean(&b.1).total_cmp(&mean(&a.1)))
        });
        let standings = |rivals: &[(Series, Vec<f64>)]| {
            let standing = |(place, (series, own)): (usize, &(Series, Vec<f64>))| {
                let others = rivals
                    .iter()
                    .take(MOST_COMPARED)
                    .filter(|other| other.0 != *series && place < MOST_COMPARED);
                // A detector that is run on a fraction of the repetitions has the first ones.
                let lead = |(other, theirs): &(Series, Vec<f64>)| {
                    let leads =
                        Vec::from_iter(own.iter().zip(theirs).map(|(own, theirs)| own - theirs));
                    (*other, mean(&leads), Interval::of_mean(&leads))
                };
                Standing {
                    network: &family[0],
                    series: *series,
                    ami: mean(own),
                    leads: others.map(lead).collect(),
                    repetitions: own.len(),
                }
            };
            rivals.iter().enumerate().map(standing).collect()
        };
        all.chunk_by(|a, b| a.0.damage == b.0.damage)
            .map(standings)
            .collect()
    }
}

/// `ranking.csv`: a row for each ordered pair of series.
pub(crate) fn csv(standings: &[Vec<Standing>]) -> Option<String> {
    let mut text =
        String::from("network,damage,method,repetitions,ami_mean,other,lead,lead_low,lead_high\n");
    let name = |series: Series| cell(&series.undamaged().to_string()).into_owned();
    for Standing {
        network,
        series,
        ami,
        leads,
        repetitions,
    } in standings.iter().flatten()
    {
        let damage = series.damage.unwrap_or_default().name();
        let own = format!(
            "{},{damage},{},{repetitions},{ami}",
            cell(network.shared_name()),
            name(*series)
        );
        for (other, lead, interval) in leads {
            let [low, high] = [
                interval.map(|ends| ends.low),
                interval.map(|ends| ends.high),
            ]
            .map(or_empty);
            text += &format!("{own},{},{lead},{low},{high}\n", name(*other));
        }
        text.extend(leads.is_empty().then(|| own + ",,,,\n"));
    }
    (!standings.is_empty()).then_some(text)
}
