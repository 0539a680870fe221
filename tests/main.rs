//! The end-to-end tests, which run the binary as a user would.
//!
//! Each suite is a module that says at its top how to add a test to it. They share one executable,
//! and a test's name starts with its suite's: `make test ONLY=twins::` runs one suite.

mod cache;
mod check;
mod cli;
mod docs;
mod examples;
mod explain;
mod explore;
mod faults;
mod formats;
mod gate;
mod input;
mod lsp;
mod messages;
mod modules;
mod programs;
mod searches;
mod sequential;
mod shell;
mod soak;
mod support;
mod twins;
mod vacuity;

use libtest_mimic::Arguments;
use std::process::ExitCode;

fn main() -> ExitCode {
    let suites = [
        cache::tests,
        check::tests,
        cli::tests,
        docs::tests,
        examples::tests,
        explain::tests,
        explore::tests,
        faults::tests,
        formats::tests,
        gate::tests,
        input::tests,
        lsp::tests,
        messages::tests,
        modules::tests,
        programs::tests,
        searches::tests,
        sequential::tests,
        shell::tests,
        soak::tests,
        twins::tests,
        vacuity::tests,
    ];
    let tests = suites.into_iter().flat_map(|suite| suite()).collect();
    libtest_mimic::run(&Arguments::from_args(), tests).exit_code()
}
