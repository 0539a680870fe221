//! The `vantage` command: the only place with I/O, output formats and exit codes.

mod arguments;
mod check;
mod compile;
mod decode;
mod editor;
mod explore;
mod inputs;
mod modules;
mod output;
mod panics;
mod problem;
mod report;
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
        Ok(Arguments { command: Command::Editor(command), include, .. }) => {
            editor::run(&command, &include)
        }
        Ok(arguments) => output::print(&run(&arguments), arguments.format()),
        Err(error) if arguments::ask_for_json(&words) => {
            output::print(&Report::refusal(arguments::usage_problem(&error)), Format::Json)
        }
        Err(error) => error.exit(),
    }
}

fn run(Arguments { command, include, .. }: &Arguments) -> Report {
    let outcome = workers::on_deep_stack(|| {
        panics::catch(|| match command {
            Command::Verify(arguments) => verify::run(arguments, include),
            Command::Check(arguments) => check::run(arguments, include),
            Command::Editor(_) => Report::default(),
            Command::Explore(arguments) => explore::run(arguments, include),
        })
    });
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
