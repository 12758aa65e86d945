//! `priormap merge`

use std::path::PathBuf;

use super::report;
use crate::options::Fresh;

/// Put the shards of a sweep together
#[derive(clap::Args)]
#[command(after_help = "Example:\n  priormap merge results/lfr/shard-* --out results/lfr")]
pub(crate) struct Args {
    /// The shards' folders
    #[arg(value_name = "DIR", required = true)]
    shards: Vec<PathBuf>,
    /// Where the results go
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    fresh: Fresh,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    let store = priormap_sweep::merge(&args.shards, &args.out, args.fresh.start())?;
    report::note_set_aside(&store);
    report::publish(&store, &args.out)
}
