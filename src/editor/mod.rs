//! The commands that editors use.

use clap::Subcommand;
use std::{path::PathBuf, process::ExitCode};

#[derive(Debug, Subcommand)]
pub enum Command {}

pub fn run(command: &Command, _include: &[PathBuf]) -> ExitCode {
    match *command {}
}
