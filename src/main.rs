//! The `vantage` command: the only place with I/O, output formats and exit codes.

mod arguments;
mod check;
mod compile;
mod decode;
mod editor;
mod explain;
mod explore;
mod gate;
mod inputs;
mod modules;
mod output;
mod panics;
mod problem;
mod report;
mod schedule_hint;
mod sources;
mod unsupported;
mod verify;
mod workers;

use arguments::{Arguments, Command};
use output::Format;
use problem::{Kind, Place, Problem};
use report::Report;
use std::{ffi::OsString, process::ExitCode};
use vantage_frontend::diagnostic::Code;

/// The frontend makes many small values, and the system's allocator took a third of its time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    panics::silence();
    let words: Vec<OsString> = std::env::args_os().collect();
    match Arguments::read(&words) {
        Ok(arguments) => run(&arguments),
        Err(error) => match arguments::format_asked_for(&words) {
            Format::Human => error.exit(),
            format => output::print(&Report::refusal(arguments::usage_problem(&error)), format),
        },
    }
}

fn run(all @ Arguments { command, include, .. }: &Arguments) -> ExitCode {
    let report = match command {
        Command::Verify { arguments, gate } => guarded(|| {
            let mut report = verify::run(arguments, include);
            schedule_hint::add(&mut report, include);
            gate.apply(&mut report);
            report
        }),
        Command::Check(arguments) => guarded(|| check::run(arguments, include)),
        Command::Explore(arguments) => guarded(|| explore::run(arguments, include)),
        Command::Explain { code } => {
            return output::print_text(code.map_or_else(explain::list, |code| code.page()));
        }
        Command::Completions { shell } => {
            return output::print_text(arguments::completions(*shell));
        }
        Command::Editor(command) => return editor::run(command, include),
    };
    output::print(&report, all.format())
}

/// Gives `work` a deep stack, and makes a report of its panic.
fn guarded(work: impl Fn() -> Report + Sync) -> Report {
    let outcome = workers::on_deep_stack(|| panics::catch(&work));
    match outcome {
        Ok(Some(report)) => report,
        Ok(None) => Report::refusal(panics::problem(Place::Nowhere, "this run")),
        Err(error) => Report::refusal(Problem::error(
            Kind::Check(Code::Limit),
            Place::Nowhere,
            format!("cannot start a thread: {error}"),
        )),
    }
}
