//! Putting shards together.

use std::path::{Path, PathBuf};

use priormap_text::FormatError;
use priormap_text::replace_file;

use crate::plan::cell::{Cell, Cells};
use crate::store::folder::partition_path;
use crate::store::stored::{Plan, Stored};
use crate::{Manifest, Shard, Start, Store, SweepError, Time, Timing};

/// Gathers the cells of shard folders into the store of `out`, once they make a whole sweep.
///
/// # Errors
/// If the shards are of different sweeps, disagree about a cell, or leave cells out.
pub fn merge(folders: &[PathBuf], out: &Path, start: Start) -> Result<Store, SweepError> {
    let shards = Shards::read(folders)?;
    let manifest = &shards.whole(out)?.manifest;
    let mut store = Store::open(out, manifest, Shard::WHOLE, start)?;
    for (network, cell, outcome) in shards.cells.iter() {
        if manifest.config.save_partitions {
            shards.copy_partition(network, &cell, out)?;
        }
        if store.cells.insert(network, cell, outcome).is_none() {
            store.log.append(network, &cell, &outcome)?;
        }
    }
    store.log.sync()?;
    *store.times() = shards.times();
    store.record(shards.timing())?;
    Ok(store)
}

/// What some folders hold between them.
#[derive(Default)]
struct Shards<'a> {
    plans: Vec<(&'a Path, Plan)>,
    cells: Cells,
    /// A sentence for each folder that holds no run.
    empty: String,
}

impl<'a> Shards<'a> {
    fn read(folders: &'a [PathBuf]) -> Result<Self, FormatError> {
        let mut shards = Self::default();
        for folder in folders {
            let Stored { plan, cells } = Stored::read(folder)?;
            match plan {
                Some(plan) => shards.add(folder, plan, &cells)?,
                None => shards.empty += &format!(" {} holds no run.", folder.display()),
            }
        }
        Ok(shards)
    }

    fn add(&mut self, folder: &'a Path, plan: Plan, cells: &Cells) -> Result<(), FormatError> {
        if let Some((first, first_plan)) = self.plans.first() {
            check_alike(folder, &plan.manifest, first, &first_plan.manifest)?;
        }
        let swept = cells
            .iter()
            .filter(|(network, ..)| plan.manifest.network(network).is_some());
        for (network, cell, outcome) in swept {
            let earlier = self.cells.insert(network, cell, outcome);
            if earlier.is_some_and(|earlier| earlier != outcome) {
                let message = format!(
                    "disagrees with another shard about {} on {network:?}; run it again with --fresh",
                    cell.series
                );
                return Err(FormatError::about(folder, message));
            }
        }
        self.plans.push((folder, plan));
        Ok(())
    }

    /// The plan that the shards share, if they have all its cells.
    fn whole(&self, out: &Path) -> Result<&Plan, FormatError> {
        let refuse = |problem: &str| FormatError::about(out, format!("{problem}.{}", self.empty));
        let Some((_, plan)) = self.plans.first() else {
            return Err(refuse(
                "has nothing to merge; give the folders of the shards",
            ));
        };
        match plan.gaps(&self.cells) {
            Some(gaps) => Err(refuse(&format!("cannot be merged yet: {gaps}"))),
            None => Ok(plan),
        }
    }

    fn copy_partition(&self, network: &str, cell: &Cell, out: &Path) -> Result<(), FormatError> {
        let mut paths = self
            .plans
            .iter()
            .map(|(folder, _)| partition_path(folder, network, cell));
        let Some(source) = paths.find(|path| path.exists()) else {
            return Ok(());
        };
        let content = std::fs::read(&source)
            .map_err(|error| FormatError::unreadable(&source, &error, "check its permissions"))?;
        replace_file(&partition_path(out, network, cell), &content)
    }

    fn times(&self) -> Vec<Time> {
        let mut all = Vec::new();
        let times = self
            .plans
            .iter()
            .flat_map(|(_, plan)| plan.manifest.times.clone());
        times.for_each(|time| time.add_to(&mut all));
        all
    }

    /// The shards ran side by side, so their threads add up and their times do not.
    fn timing(&self) -> Timing {
        let mut all = Timing::default();
        for (_, plan) in &self.plans {
            let one = plan.manifest.timing;
            all.cells += one.cells;
            all.seconds = all.seconds.max(one.seconds);
            all.threads += one.threads;
        }
        all
    }
}

fn check_alike(
    folder: &Path,
    manifest: &Manifest,
    first_folder: &Path,
    first: &Manifest,
) -> Result<(), FormatError> {
    let mut conflicts = manifest.conflicts(first, &first.networks, &first.config.detectors);
    let swept = |of: &Manifest| {
        of.networks
            .iter()
            .map(|network| {
                (
                    network.name.clone(),
                    network.series.clone(),
                    network.statistics.is_some(),
                    network.r.clone(),
                    network
                        .series
                        .iter()
                        .map(|&series| of.repetitions_of(network, series))
                        .collect::<Vec<_>>(),
                )
            })
            .collect::<Vec<_>>()
    };
    let shapes = [
        (
            "the repetitions",
            manifest.config.repetitions != first.config.repetitions,
        ),
        ("the values of r", manifest.config.r != first.config.r),
        ("the networks or methods", swept(manifest) != swept(first)),
    ];
    conflicts.extend(
        shapes
            .iter()
            .filter(|shape| shape.1)
            .map(|shape| format!("{} differ", shape.0)),
    );
    if conflicts.is_empty() {
        return Ok(());
    }
    Err(FormatError::about(
        folder,
        format!(
            "is not of the same sweep as {}:\n  {}\nRun all shards with one config.",
            first_folder.display(),
            conflicts.join("\n  ")
        ),
    ))
}
