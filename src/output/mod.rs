//! Writes a report to standard output.

mod human;
mod json;
mod searches;

use crate::report::{Report, Verdict};
use codespan_reporting::term::termcolor::{BufferedStandardStream, ColorChoice};
use std::{
    io::{self, IsTerminal, Write},
    process::ExitCode,
};

#[derive(Clone, Copy, Debug)]
pub enum Format {
    Human,
    Json,
}

/// Returns the exit code of the run.
pub fn print(report: &Report, format: Format) -> ExitCode {
    // `Auto` honours NO_COLOR and TERM, but does not itself look for a terminal.
    let colours = if io::stdout().is_terminal() { ColorChoice::Auto } else { ColorChoice::Never };
    let mut out = BufferedStandardStream::stdout(colours);
    let written = match format {
        Format::Human => human::write(&mut out, report),
        Format::Json => json::write(&mut out, report),
    };
    match written.and_then(|()| out.flush()) {
        // A reader that has seen enough does not change the verdict.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            // If standard error fails too, the exit code is all that is left.
            let _ = writeln!(io::stderr(), "error[io]: cannot write the report: {error}");
            Verdict::Invalid.exit_code()
        }
        _ => report.verdict().exit_code(),
    }
}
