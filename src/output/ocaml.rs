//! Errors and warnings as the OCaml compiler writes them. Like it, a clean run prints nothing.

use super::searches;
use crate::{
    problem::{Place, Problem},
    report::Report,
    sources::Sources,
};
use std::io::{self, Write};
use vantage_frontend::{diagnostic::Severity, span::Span};

const INDENT: &str = "       ";

pub fn write(out: &mut impl Write, report: &Report) -> io::Result<()> {
    report.problems.iter().try_for_each(|problem| write_problem(out, report, problem))
}

fn write_problem(out: &mut impl Write, report: &Report, problem: &Problem) -> io::Result<()> {
    let sources = &report.sources;
    let mut details = Vec::new();
    match &problem.place {
        Place::Nowhere => {}
        Place::Path(path) => writeln!(out, "File \"{path}\", line 1:")?,
        Place::Text(label) => {
            writeln!(out, "{}", location(sources, label.span))?;
            details.push(label.message.clone());
        }
    }
    let (code, message) = (problem.kind.name(), &problem.message);
    match problem.severity {
        Severity::Error => writeln!(out, "Error: {message} [{code}]")?,
        // Readers of this format expect a number. The compiler's own start at 1.
        Severity::Warning => writeln!(out, "Warning 0 [{code}]: {message}")?,
    }

    let related = problem.related.iter().map(|label| (label.span, label.message.clone()));
    let steps = problem.trace.iter().filter(|_| problem.is_error()).flat_map(|trace| {
        let steps = trace.steps.iter().enumerate();
        steps.map(|(position, step)| (step.span, searches::describe(trace, position)))
    });
    // An editor cannot open the library, so a place there is only mentioned.
    let (embedded, on_disk): (Vec<_>, Vec<_>) =
        related.chain(steps).partition(|(span, _)| report.is_in_library(span.file));
    details.extend(embedded.iter().map(|(span, text)| {
        format!("{text} (line {} of {})", sources.start(*span).line, sources[span.file].name)
    }));
    for line in details.iter().chain(&problem.notes).flat_map(|text| text.lines()) {
        writeln!(out, "{INDENT}{line}")?;
    }
    for (span, text) in on_disk {
        writeln!(out, "{}\n  {text}", location(sources, span))?;
    }
    Ok(())
}

fn location(sources: &Sources, span: Span) -> String {
    let (first, last) = (sources.start(span).line, sources.end(span).line);
    let lines =
        if first == last { format!("line {first}") } else { format!("lines {first}-{last}") };
    let range = sources.range(span);
    let [from, to] = [range.start, range.end].map(|index| column(sources, span, index));
    format!("File \"{}\", {lines}, characters {from}-{to}:", sources[span.file].name)
}

/// How many bytes of its line, in the file as it was saved, come before `index` of the text.
fn column(sources: &Sources, span: Span, index: usize) -> usize {
    let offset =
        |at: usize| sources.start(Span { start: at as u32, end: at as u32, ..span }).offset;
    let newline = sources[span.file].text[..index].rfind('\n');
    offset(index) - newline.map_or(0, |newline| offset(newline + 1))
}
