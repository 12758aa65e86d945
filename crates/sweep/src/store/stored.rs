//! The contents of a store: its plan and its finished cells.

use std::collections::BTreeMap;
use std::path::Path;

use priormap_network::sort::Sort;
use priormap_text::FormatError;
use priormap_text::LEDGER;
use serde::{Deserialize, Serialize};

use crate::plan::cell::Cells;
use crate::plan::manifest::{Unread, read_versioned};
use crate::store::log::Log;
use crate::{DetectorName, DetectorRecord, Manifest, NetworkRecord, Shard, SweepError};

pub(crate) const PLAN: &str = "store/plan.json";

/// The same again, so that the cells are still of use if one of the two is damaged.
pub(crate) const SPARE_PLAN: &str = "store/plan-copy.json";

pub(crate) const CELLS: &str = "store/cells.log";

/// Everything that a run writes, and that a fresh start therefore sets aside. The store goes last,
/// so that a start that is cut short leaves a folder that is still known as ours.
pub(crate) const OUTPUTS: &[&str] = &[
    "runs.csv",
    "summary.csv",
    "manifest.json",
    "claims.csv",
    "curves.csv",
    "times.csv",
    "ranking.csv",
    "table-1.csv",
    "table-1.tex",
    "report.html",
    "figures",
    "partitions",
    LEDGER,
    "store",
];

/// The content of `store/plan.json`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Plan {
    pub(crate) format: u32,
    pub(crate) shard: Shard,
    /// Of the latest run.
    pub(crate) manifest: Manifest,
    /// Networks that may have cells here, though the latest run did not sweep them.
    pub(crate) earlier: Vec<NetworkRecord>,
    /// The detectors that may have cells here, also of earlier runs.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) detectors: BTreeMap<DetectorName, DetectorRecord>,
}

impl Plan {
    pub(crate) fn networks(&self) -> Vec<NetworkRecord> {
        self.manifest
            .networks
            .iter()
            .chain(&self.earlier)
            .filter(|network| network.statistics.is_some())
            .cloned()
            .collect()
    }

    /// Why a run may not add to these results, if it may not.
    fn objection_to(&self, manifest: &Manifest, cells: &Cells) -> Option<String> {
        // A command that has never worked may be mended.
        let mut detectors = self.detectors.clone();
        detectors.retain(|&name, _| {
            cells
                .iter()
                .any(|(_, cell, _)| cell.series.detector == Some(name))
        });
        let conflicts = manifest.conflicts(&self.manifest, &detectors);
        let listed = conflicts.join("\n  ");
        (!conflicts.is_empty())
            .then(|| format!("holds results that this run cannot be mixed with:\n  {listed}"))
    }

    /// Which shards lack cells, if any do.
    pub(crate) fn gaps(&self, cells: &Cells) -> Option<String> {
        let mut shards = Vec::new();
        let mut count = 0;
        for sample in self.manifest.samples() {
            let network = &self.manifest.networks[sample.network];
            let lacking = self
                .manifest
                .series_on(sample)
                .filter(|&series| cells.get(&network.name, &sample.cell(series)).is_none())
                .count();
            let shard = self.shard.of_sample(sample.number);
            if lacking > 0 && shards.len() < 1000 && !shards.contains(&shard) {
                shards.push(shard);
            }
            count += lacking;
        }
        let mut names: Vec<String> = shards.iter().map(Shard::to_string).collect();
        names.order_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        match self.shard {
            _ if count == 0 => None,
            Shard::WHOLE => Some(format!(
                "{count} cells are missing; run the config again to finish them"
            )),
            _ => Some(format!(
                "{count} cells are missing, from shard {}; run those shards, and merge all",
                names.join(", ")
            )),
        }
    }
}

/// A folder's content, read without its lock.
#[derive(Default)]
pub(crate) struct Stored {
    pub(crate) plan: Option<Plan>,
    pub(crate) cells: Cells,
    /// What is wrong with the plan, if neither it nor its copy says what the cells are of.
    pub(crate) damage: Option<FormatError>,
    /// How each network has changed whose cells are left out as outdated.
    pub(crate) changes: Vec<String>,
}

impl Stored {
    pub(crate) fn read(folder: &Path) -> Result<Self, FormatError> {
        if ![PLAN, SPARE_PLAN]
            .iter()
            .any(|name| folder.join(name).exists())
        {
            return Ok(Self::default());
        }
        let plan = match read_versioned(&folder.join(PLAN)) {
            Err(Unread::Damaged(damage)) => match read_versioned(&folder.join(SPARE_PLAN)) {
                Err(Unread::Damaged(_)) => {
                    return Ok(Self {
                        damage: Some(damage),
                        ..Self::default()
                    });
                }
                spare => spare?,
            },
            plan => plan?,
        };
        Ok(Self {
            plan: Some(plan),
            cells: Log::read(&folder.join(CELLS))?,
            ..Self::default()
        })
    }

    /// Reads a folder that a run is to add to, and refuses if the two do not belong together.
    /// The cells and times of networks that have changed are left out.
    pub(crate) fn read_for(folder: &Path, manifest: &Manifest) -> Result<Self, SweepError> {
        let mut stored = Self::read(folder)?;
        if let Some(plan) = &mut stored.plan {
            for (network, change) in manifest.changed_networks(&plan.networks()) {
                plan.manifest.times.retain(|time| time.network != network);
                stored
                    .changes
                    .extend(stored.cells.0.remove(&network).map(|_| change));
            }
        }
        let problem = match &stored.plan {
            Some(plan) => plan.objection_to(manifest, &stored.cells),
            None if stored.damage.is_some() => None,
            None => stray_output(folder)
                .map(|name| format!("holds {name}, but no {PLAN} to say where it came from.")),
        };
        match problem {
            Some(problem) => Err(SweepError::Config(FormatError::about(
                folder,
                format!(
                    "{problem}\nGive another ⟨out⟩, or ⟨fresh=true⟩ to set the old results aside."
                ),
            ))),
            None => Ok(stored),
        }
    }
}

/// The first file in a folder without a plan that a run would write over.
fn stray_output(folder: &Path) -> Option<&'static str> {
    let mut names = OUTPUTS
        .iter()
        .filter(|&&name| name != LEDGER)
        .map(|&name| if name == "store" { CELLS } else { name });
    names.find(|name| folder.join(name).exists())
}
