//! A results folder, locked and open for one run.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

use priormap_text::replace_file;
use priormap_text::{Fault, FormatError};

use crate::plan::cell::{Cell, Cells};
use crate::plan::manifest::to_json;
use crate::store::log::{Log, unwritable};
use crate::store::stored::{CELLS, OUTPUTS, PLAN, Plan, Stored};
use crate::{Manifest, Results, Shard, SweepError, Time, Timing};

/// What to do with results that are in the folder already.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Keep them, and compute the rest.
    Resume,
    /// Move them to a subfolder `previous-N`.
    Fresh,
}

/// A results folder, locked for one run.
#[derive(Debug)]
pub struct Store {
    pub(crate) folder: PathBuf,
    pub(crate) shard: Shard,
    pub(crate) cells: Cells,
    pub(crate) log: Log,
    plan: Plan,
    set_aside: Option<PathBuf>,
    _lock: File,
}

impl Store {
    /// Opens or creates a folder for a run, or a shard of it.
    ///
    /// # Errors
    /// If the folder is in use, cannot be written, or holds results of other settings.
    pub fn open(
        folder: &Path,
        manifest: &Manifest,
        shard: Shard,
        start: Start,
    ) -> Result<Self, SweepError> {
        let lock = lock(folder)?;
        let set_aside = if start == Start::Fresh {
            set_aside(folder)?
        } else {
            None
        };
        let Stored { plan, cells } = Stored::read_for(folder, manifest)?;
        let mut earlier = plan.as_ref().map_or(Vec::new(), Plan::networks);
        earlier.retain(|old| {
            manifest
                .network(&old.name)
                .is_none_or(|new| new.statistics.is_none())
        });
        // Cells of an earlier run stay in the log, so the format never falls.
        let format = plan
            .as_ref()
            .map_or(1, |plan| plan.format)
            .max(manifest.format);
        let mut detectors = plan
            .as_ref()
            .map(|plan| plan.detectors.clone())
            .unwrap_or_default();
        detectors.extend(manifest.config.detectors.clone());
        let latest = plan.as_ref().map_or(manifest, |plan| &plan.manifest);
        let plan = Plan {
            format,
            shard,
            manifest: Manifest {
                timing: latest.timing,
                times: latest.times.clone(),
                ..manifest.clone()
            },
            earlier,
            detectors,
        };
        replace_file(&folder.join(PLAN), to_json(&plan).as_bytes())?;
        let set_aside = set_aside.or(set_aside_partitions(folder, manifest, &cells)?);
        Ok(Self {
            folder: folder.into(),
            shard,
            cells,
            log: Log::open(folder.join(CELLS))?,
            plan,
            set_aside,
            _lock: lock,
        })
    }

    /// Where a fresh start has put the old results, or this run the partitions that it does not make.
    pub fn set_aside(&self) -> Option<&Path> {
        self.set_aside.as_deref()
    }

    /// The stored cells that the run asks for.
    pub fn results(&self) -> Results {
        Results::new(self.plan.manifest.clone(), &self.cells)
    }

    pub(crate) fn times(&mut self) -> &mut Vec<Time> {
        &mut self.plan.manifest.times
    }

    pub(crate) fn record(&mut self, timing: Timing) -> Result<(), FormatError> {
        if timing.cells > 0 {
            self.plan.manifest.timing = timing;
        }
        replace_file(&self.folder.join(PLAN), to_json(&self.plan).as_bytes())
    }
}

/// The system drops the lock when its process ends, however that happens.
fn lock(folder: &Path) -> Result<File, FormatError> {
    let open = || {
        File::options()
            .append(true)
            .create(true)
            .open(folder.join(".lock"))
    };
    let file = std::fs::create_dir_all(folder)
        .and_then(|()| open())
        .map_err(|error| unwritable(folder, &error))?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => Err(FormatError::about(
            folder,
            "is in use by another run; wait for that to end, or give another --out",
        )
        .of_kind(Fault::Access)),
        // Some cluster file systems have no locks. The checksums still keep the cells sound there.
        Ok(()) | Err(TryLockError::Error(_)) => Ok(file),
    }
}

fn free_subfolder(folder: &Path) -> PathBuf {
    let mut numbered = (1u64..).map(|number| folder.join(format!("previous-{number}")));
    numbered
        .find(|path| !path.exists())
        .expect("some number is free")
}

/// Moves away the partitions of stored cells that this run does not ask for, lest they pass for its own.
fn set_aside_partitions(
    folder: &Path,
    manifest: &Manifest,
    cells: &Cells,
) -> Result<Option<PathBuf>, FormatError> {
    if !folder.join("partitions").exists() {
        return Ok(None);
    }
    let is_wanted = |network: &str, cell: &Cell| {
        let has_it =
            |network| cell.repetition < manifest.repetitions_at(network, cell.series, cell.r);
        manifest.config.save_partitions && manifest.network(network).is_some_and(has_it)
    };
    let aside = free_subfolder(folder);
    for (network, cell, _) in cells
        .iter()
        .filter(|(network, cell, _)| !is_wanted(network, cell))
    {
        let [from, to] = [folder, &aside].map(|root| partition_path(root, network, &cell));
        if let Some(parent) = to.parent().filter(|_| from.exists()) {
            let moved = std::fs::create_dir_all(parent).and_then(|()| std::fs::rename(&from, &to));
            moved.map_err(|error| unwritable(&to, &error))?;
            // These succeed only on folders that are now empty.
            for emptied in from.ancestors().skip(1).take(2) {
                let _ = std::fs::remove_dir(emptied);
            }
        }
    }
    Ok(aside.exists().then_some(aside))
}

fn set_aside(folder: &Path) -> Result<Option<PathBuf>, FormatError> {
    let present: Vec<_> = OUTPUTS
        .iter()
        .filter(|name| folder.join(name).exists())
        .collect();
    if present.is_empty() {
        return Ok(None);
    }
    let aside = free_subfolder(folder);
    let moved = std::fs::create_dir(&aside).and_then(|()| {
        present
            .iter()
            .try_for_each(|name| std::fs::rename(folder.join(name), aside.join(name)))
    });
    moved.map_err(|error| unwritable(&aside, &error))?;
    Ok(Some(aside))
}

pub(crate) fn partition_path(folder: &Path, network: &str, cell: &Cell) -> PathBuf {
    let safe = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-' || c == '_';
    let mut name: String = network
        .to_lowercase()
        .chars()
        .map(|c| if safe(c) { c } else { '_' })
        .take(60)
        .collect();
    if name != network {
        name += &format!("-{:08x}", crc32fast::hash(network.as_bytes()));
    }
    let Cell {
        series,
        r,
        repetition,
    } = cell;
    let settings = [
        series.mu.map(|mu| format!("_mu{mu}")),
        series.strength.map(|strength| format!("_s{strength}")),
        series.markov_time.map(|time| format!("_t{time}")),
        series
            .resolution
            .map(|resolution| format!("_g{resolution}")),
        series.modules.map(|count| format!("_k{count}")),
    ];
    let settings: String = settings.into_iter().flatten().collect();
    let file = format!("{}{settings}_r{r}_{repetition}.csv", series.name());
    folder.join("partitions").join(name).join(file)
}
