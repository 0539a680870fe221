//! The end-to-end tests, which run the binary as a user would.
//!
//! Each suite is a module that says at its top how to add a test to it. They share one executable,
//! and a test's name starts with its suite's: `make test ONLY=twins::` runs one suite.

mod cli;
mod docs;
mod examples;
mod messages;
mod programs;
mod support;
mod twins;

use libtest_mimic::Arguments;
use std::process::ExitCode;

fn main() -> ExitCode {
    let suites =
        [cli::tests, docs::tests, examples::tests, messages::tests, programs::tests, twins::tests];
    let tests = suites.into_iter().flat_map(|suite| suite()).collect();
    libtest_mimic::run(&Arguments::from_args(), tests).exit_code()
}
