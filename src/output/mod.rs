//! Writes to standard output.

mod human;
mod json;
mod ocaml;
mod reader;
mod sarif;
mod searches;

pub use reader::Reader;

use crate::report::{Report, Verdict};
use clap::ValueEnum;
use codespan_reporting::term::termcolor::{BufferedStandardStream, ColorChoice};
use std::{
    io::{self, IsTerminal, Write},
    process::ExitCode,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Messages with their source lines, and a summary
    Human,
    /// One JSON object
    Json,
    /// Errors and warnings as the OCaml compiler writes them, for dune and editors
    Ocaml,
    /// SARIF 2.1.0, for code scanning
    Sarif,
}

/// Returns the exit code of the run.
pub fn print(report: &Report, format: Format) -> ExitCode {
    // `Auto` honours NO_COLOR and TERM, but does not itself look for a terminal.
    let colours = if io::stdout().is_terminal() { ColorChoice::Auto } else { ColorChoice::Never };
    let mut out = BufferedStandardStream::stdout(colours);
    let written = match format {
        Format::Human => human::write(&mut out, report),
        Format::Json => json::write(&mut out, report),
        Format::Ocaml => ocaml::write(&mut out, report),
        Format::Sarif => sarif::write(&mut out, report),
    };
    conclude(written.and_then(|()| out.flush()), report.verdict())
}

/// For a command that makes no report.
pub fn print_text(text: impl AsRef<[u8]>) -> ExitCode {
    let mut out = io::stdout();
    conclude(out.write_all(text.as_ref()).and_then(|()| out.flush()), Verdict::Ok)
}

fn conclude(written: io::Result<()>, verdict: Verdict) -> ExitCode {
    match written {
        // A reader that has seen enough does not change the verdict.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            // If standard error fails too, the exit code is all that is left.
            let _ = writeln!(io::stderr(), "error[io]: cannot write the report: {error}");
            Verdict::Invalid.exit_code()
        }
        _ => verdict.exit_code(),
    }
}
