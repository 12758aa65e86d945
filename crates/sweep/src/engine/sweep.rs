//! A sweep with its networks loaded: which cells are left, and running them on all threads.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use priormap_datasets::Cache;
use priormap_detect::Detection;
use priormap_network::{Dataset, Fraction, parallel};
use priormap_subsample::Unit;
use priormap_text::replace_file;
use rayon::prelude::*;

use crate::config::network::NetworkConfig;
use crate::engine::compute::{Finished, Repetition};
use crate::engine::loaded::LoadedNetwork;
use crate::engine::whole::{Recent, Whole};
use crate::plan::cell::{Cell, Cells};
use crate::plan::manifest::Sample;
use crate::store::partitions;
use crate::store::stored::Stored;
use crate::{
    Config, Manifest, NetworkRecord, Results, Series, Settings, Shard, Start, Store, Supplied,
    SweepError, Time, Timing,
};

/// How long a dry run may go on timing the cells of one network.
const PROBING: Duration = Duration::from_secs(1);

/// A sweep that is ready to run.
#[derive(Debug)]
pub struct Sweep {
    manifest: Manifest,
    /// None where the data are absent.
    wholes: Vec<Option<Arc<Whole>>>,
    /// To generate networks anew.
    configs: Vec<NetworkConfig>,
    recent: Recent,
    notes: Vec<String>,
    detectors: Supplied,
}

/// How far a sweep has come.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Outlook {
    /// The cells that are stored.
    pub done: u64,
    /// The cells that are not.
    pub left: u64,
    /// How long those may take, judged by a few of them.
    pub estimate: Duration,
}

impl Sweep {
    /// Generates or reads the networks. One whose files are not in the cache is recorded as absent.
    ///
    /// # Errors
    /// If a network cannot be read or generated, or lacks what its methods need.
    pub fn prepare(config: &Config, cache: &Cache) -> Result<Self, SweepError> {
        let all = parallel::map(true, &config.networks, |network| {
            LoadedNetwork::load(network, config.settings.seed, cache)
        });
        let mut records = Vec::new();
        let mut wholes = Vec::new();
        let mut notes = Vec::new();
        for loaded in all {
            let loaded = loaded?;
            records.push(loaded.record);
            wholes.push(loaded.dataset.map(Whole::new));
            notes.extend(loaded.notes);
        }
        Ok(Self {
            manifest: Manifest::new(config.settings.clone(), records),
            wholes,
            configs: config.networks.clone(),
            recent: Recent::default(),
            notes,
            detectors: config.runnable(),
        })
    }

    /// A sweep of one network at hand, without a config.
    pub fn of_dataset(
        name: &str,
        dataset: Dataset,
        series: Vec<Series>,
        thinning: Unit,
        settings: Settings,
    ) -> Self {
        let mut record = NetworkRecord::new(name, series, thinning);
        record.statistics = Some(record.describe(&dataset));
        Self {
            manifest: Manifest::new(settings, vec![record]),
            wholes: vec![Some(Whole::new(dataset))],
            configs: Vec::new(),
            recent: Recent::default(),
            notes: Vec::new(),
            detectors: Supplied::default(),
        }
    }

    /// Records, for the report, the arguments that run this sweep and the text of its claims.
    pub fn annotate(&mut self, arguments: Vec<String>, claims: Option<String>) {
        self.manifest.arguments = arguments;
        self.manifest.claims = claims;
    }

    /// Records, for the report, the text of its reference curves.
    pub fn refer_to(&mut self, curves: Option<String>) {
        self.manifest.reference_curves = curves;
    }

    /// What will be run.
    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    /// What was understood of the networks, and what to check.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Computes every cell in memory.
    ///
    /// # Errors
    /// If a cell has no result.
    pub fn results(&self) -> Result<Results, SweepError> {
        self.results_with_progress(|_, _| {})
    }

    /// As [`results`](Self::results). `progress` hears how many cells are done, and how many there are.
    ///
    /// # Errors
    /// If a cell has no result.
    pub fn results_with_progress(
        &self,
        progress: impl Fn(u64, u64) + Sync,
    ) -> Result<Results, SweepError> {
        let all = || {
            self.manifest
                .samples()
                .map(|sample| (sample, self.manifest.series_on(sample).collect::<Vec<_>>()))
        };
        let total = all().map(|(_, series)| series.len() as u64).sum();
        let done = AtomicU64::new(0);
        let cells = Mutex::new(Cells::default());
        let mut manifest = self.manifest.clone();
        manifest.timing = self.compute_all(
            all().filter(|(_, series)| !series.is_empty()),
            &mut manifest.times,
            |_, finished| {
                let mut cells = cells.lock().expect("no thread panics");
                cells.insert(finished.network, finished.cell, finished.outcome);
                drop(cells);
                progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
                Ok(())
            },
        )?;
        Ok(Results::new(
            manifest,
            &cells.into_inner().expect("no thread panics"),
        ))
    }

    /// Looks at a folder without changing it, and times a few of the cells that are left.
    /// No detector is run, so the estimate is of our own methods alone.
    ///
    /// # Errors
    /// If the folder holds results of other settings, or one of those cells has no result.
    pub fn outlook(
        &self,
        folder: &Path,
        shard: Shard,
        start: Start,
    ) -> Result<Outlook, SweepError> {
        let stored = match start {
            Start::Fresh => Stored::default(),
            Start::Resume => Stored::read_for(folder, &self.manifest)?,
        };
        let mut outlook = self.count(folder, &stored.cells, shard);
        for network in 0..self.manifest.networks.len() {
            let left = || {
                let own = |(sample, mut series): (Sample, Vec<Series>)| {
                    series.retain(|series| series.detector.is_none());
                    (sample.network == network && !series.is_empty()).then_some((sample, series))
                };
                self.left(folder, &stored.cells, shard).filter_map(own)
            };
            let round: Vec<_> = left().take(self.manifest.config.r.len()).collect();
            let cells: usize = left().map(|(_, series)| series.len()).sum();
            let per_thread = cells as f64 / rayon::current_num_threads() as f64;
            outlook.estimate += self.time_per_cell(&round)?.mul_f64(per_thread);
        }
        Ok(outlook)
    }

    /// Times the middle sample of each third of a round of r, unless that takes too long.
    fn time_per_cell(&self, round: &[(Sample, Vec<Series>)]) -> Result<Duration, SweepError> {
        let third = round.len().div_ceil(3).max(1);
        let clock = Instant::now();
        let mut cells = 0;
        for (sample, series) in round.iter().skip(round.len() / 6).step_by(third) {
            self.compute(*sample, series, false, |_| Ok(()))?;
            cells += series.len() as u32;
            if clock.elapsed() > PROBING {
                break;
            }
        }
        Ok(clock.elapsed() / cells.max(1))
    }

    /// Computes the cells of the store's shard that it lacks, and stores each as it ends.
    ///
    /// `progress` hears how many cells are done and how many there are, first before any is computed.
    ///
    /// # Errors
    /// If a cell has no result, or the store cannot be written. Finished cells stay.
    pub fn run(
        &self,
        store: &mut Store,
        progress: impl Fn(u64, u64) + Sync,
    ) -> Result<Timing, SweepError> {
        let Store {
            folder,
            cells,
            log,
            shard,
            ..
        } = store;
        let Outlook { done, left, .. } = self.count(folder, cells, *shard);
        progress(done, done + left);
        let shared = Mutex::new((log, done, Cells::default()));
        let mut times = Vec::new();
        let timing = self.compute_all(
            self.left(folder, cells, *shard),
            &mut times,
            |network,
             &Finished {
                 network: name,
                 cell,
                 outcome,
                 partition,
                 nodes,
                 ..
             }| {
                if let Some(whole) = self.wholes[network]
                    .as_ref()
                    .filter(|_| self.manifest.config.save_partitions)
                {
                    let path = partitions::path(folder, name, &cell);
                    replace_file(
                        &path,
                        partitions::table(&whole.dataset.names, partition, nodes).as_bytes(),
                    )?;
                }
                let (log, count, new) = &mut *shared.lock().expect("no thread panics");
                log.append(name, &cell, &outcome)?;
                new.insert(name, cell, outcome);
                *count += 1;
                progress(*count, done + left);
                Ok(())
            },
        )?;
        let (log, _, new) = shared.into_inner().expect("no thread panics");
        log.sync()?;
        for (network, mut new) in new.0 {
            cells.0.entry(network).or_default().append(&mut new);
        }
        times
            .into_iter()
            .for_each(|time| time.add_to(store.times()));
        store.record(timing)?;
        Ok(timing)
    }

    /// The samples of a shard that lack cells, each with the series that it lacks.
    fn left(
        &self,
        folder: &Path,
        cells: &Cells,
        shard: Shard,
    ) -> impl Iterator<Item = (Sample, Vec<Series>)> + Send {
        let own = self
            .manifest
            .samples()
            .filter(move |sample| shard.of_sample(sample.number) == shard);
        own.filter_map(move |sample| {
            let name = &self.manifest.networks[sample.network].name;
            let is_done = |cell: &Cell| {
                cells.get(name, cell).is_some()
                    && (!self.manifest.config.save_partitions
                        || partitions::read_whole(folder, &self.manifest, name, cell).is_some())
            };
            let lacking: Vec<_> = self
                .manifest
                .series_on(sample)
                .filter(|&series| !is_done(&sample.cell(series)))
                .collect();
            (!lacking.is_empty()).then_some((sample, lacking))
        })
    }

    fn count(&self, folder: &Path, cells: &Cells, shard: Shard) -> Outlook {
        let count = |cells| {
            self.left(folder, cells, shard)
                .map(|(_, series)| series.len() as u64)
                .sum::<u64>()
        };
        let nothing = Cells::default();
        let left = count(cells);
        Outlook {
            done: count(&nothing) - left,
            left,
            estimate: Duration::ZERO,
        }
    }

    /// Computes some series on a sample, and their stability if that is wanted.
    fn compute(
        &self,
        sample: Sample,
        series: &[Series],
        with_stability: bool,
        done: impl FnMut(Finished) -> Result<(), SweepError>,
    ) -> Result<(), SweepError> {
        let (settings, record) = (
            &self.manifest.config,
            &self.manifest.networks[sample.network],
        );
        let at = |r, repetition| Repetition {
            settings,
            record,
            r,
            repetition,
        };
        // The whole network's answer is that of the first repetition on it, at r = 0.
        let first = if record.is_generated_anew() {
            sample.repetition
        } else {
            0
        };
        let whole = match first {
            0 => self.wholes[sample.network]
                .clone()
                .expect("absent networks have no samples"),
            _ => self.recent.get((sample.network, first), || {
                LoadedNetwork::draw(&self.configs[sample.network], settings.seed, first)
            })?,
        };
        let is_whole = (sample.r, sample.repetition) == (Fraction::ZERO, first)
            && series.iter().all(|series| series.damage.is_none());
        let answer = |series, found: &Detection| {
            let search = || match is_whole {
                true => Ok(found.solution().clone()),
                false => {
                    at(Fraction::ZERO, first).on_whole(&whole.dataset, series, &self.detectors)
                }
            };
            (with_stability && record.redraw.is_none())
                .then(|| whole.answer(series, search))
                .transpose()
        };
        at(sample.r, sample.repetition).compute(
            &whole.dataset,
            series,
            &self.detectors,
            answer,
            done,
        )
    }

    /// Hands each cell to `done`, with its network's place. If there are detectors, each adds to `times`.
    fn compute_all(
        &self,
        work: impl Iterator<Item = (Sample, Vec<Series>)> + Send,
        times: &mut Vec<Time>,
        done: impl Fn(usize, &Finished) -> Result<(), SweepError> + Sync,
    ) -> Result<Timing, SweepError> {
        let clock = Instant::now();
        let times = Mutex::new(times);
        let computed = work.par_bridge().map(|(sample, series)| {
            self.compute(sample, &series, true, |finished| {
                if !self.manifest.config.detectors.is_empty() {
                    let time = Time::of_one(finished.network, finished.cell.series, finished.took);
                    time.add_to(&mut times.lock().expect("no thread panics"));
                }
                done(sample.network, &finished)
            })
            .map(|()| series.len() as u64)
        });
        let cells = computed.try_reduce(|| 0, |a, b| Ok(a + b))?;
        Ok(Timing {
            cells,
            seconds: clock.elapsed().as_millis() as f64 / 1000.0,
            threads: rayon::current_num_threads(),
        })
    }
}
