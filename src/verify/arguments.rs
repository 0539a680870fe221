//! The options of a proof.

use super::shard::Shard;
use crate::arguments::{Jobs, seconds};
use clap::{Args, Parser};
use std::{path::PathBuf, time::Duration};
use vantage_vcgen::Options;

#[derive(Debug, Args)]
pub struct VerifyArguments {
    /// OCaml files, or folders to search for .ml files
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,

    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Debug, Parser)]
pub struct Settings {
    #[command(flatten)]
    pub jobs: Jobs,

    /// Also prove that no integer of the code leaves 63 bits
    #[arg(long)]
    check_overflow: bool,

    /// Write each solver query to DIR, as a script that `z3` replays
    #[arg(long, value_name = "DIR")]
    pub dump_smt: Option<PathBuf>,

    /// The wall-clock limit for one item
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    #[arg(default_value = Options::default().timeout.as_secs_f64().to_string())]
    pub(super) timeout: Duration,

    /// The memory that one proving process may use
    #[arg(long, value_name = "MB", default_value_t = 4096, value_parser = clap::value_parser!(u64).range(1..))]
    pub(super) memory: u64,

    /// The solver's budget for one query, in its own repeatable units of work
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    #[arg(default_value_t = Options::default().rlimit)]
    rlimit: u32,

    /// Seed the solver's arbitrary choices, to see whether a proof rests on luck. Implies --no-cache
    #[arg(long, value_name = "N")]
    pub(super) seed: Option<u32>,

    /// Prove every item anew, and store nothing
    #[arg(long)]
    pub(super) no_cache: bool,

    /// Where proved verdicts are kept [default: $VANTAGE_CACHE_DIR, or ~/.cache/vantage]
    #[arg(long, value_name = "DIR")]
    pub(super) cache_dir: Option<PathBuf>,

    /// Prove only the Kth of N parts of the items, for one job of a CI matrix
    #[arg(long, value_name = "K/N", default_value = "1/1")]
    pub(super) shard: Shard,

    /// Also report queries, solver time and token counts
    #[arg(long)]
    pub stats: bool,
}

impl Settings {
    pub fn options(&self) -> Options {
        Options {
            rlimit: self.rlimit,
            timeout: self.timeout,
            keep_queries: self.dump_smt.is_some(),
            check_overflow: self.check_overflow,
        }
    }
}
