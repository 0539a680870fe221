//! The report as text: diagnostics, items or searches by file, assumptions, statistics and a summary.

use super::searches;
use crate::{
    problem::{Place, Problem},
    report::{FileSize, Item, Report, Status, Verdict, status_name, total_statistics},
    sources::Sources,
};
use codespan_reporting::{
    diagnostic::{self, Diagnostic, LabelStyle},
    files,
    term::{
        self,
        termcolor::{Color, ColorSpec, WriteColor},
    },
};
use std::io;
use vantage_frontend::diagnostic::{Label, Severity};
use vantage_frontend::span::Span;

const STATUSES: [Status; 7] = [
    Status::Verified,
    Status::Supported,
    Status::Failed,
    Status::Undecided,
    Status::Unsupported,
    Status::Trusted,
    Status::Unspecified,
];

/// The column at which the names of items start, after their status.
const NAMES_COLUMN: usize = 15;
const LINE_WIDTH: usize = 100;

pub fn write(out: &mut impl WriteColor, report: &Report) -> io::Result<()> {
    for problem in &report.problems {
        write_problem(out, &report.sources, problem)?;
        if let Some(trace) = problem.trace.as_ref().filter(|_| problem.is_error()) {
            searches::write_trace(out, &report.sources, trace)?;
        }
    }
    for search in report.searches.iter().flatten() {
        searches::write_search(out, &report.sources, search)?;
    }
    if !report.items.is_empty() {
        for items in report.items.chunk_by(|a, b| a.span.file == b.span.file) {
            write_file(out, &report.sources[items[0].span.file].name, items)?;
        }
        writeln!(out)?;
        let races: Vec<_> =
            report.races.iter().map(|race| (&*race.message, Some(race.span))).collect();
        write_list(out, &report.sources, "permitted races", &races)?;
        let assumed: Vec<_> =
            report.assumptions.iter().map(|each| (&*each.message, each.span)).collect();
        write_list(out, &report.sources, "assumptions", &assumed)?;
    }
    if let Some(sizes) = &report.sizes {
        write_statistics(out, report, sizes)?;
    }
    write_summary(out, report)
}

fn write_problem(
    out: &mut impl WriteColor,
    sources: &Sources,
    problem: &Problem,
) -> io::Result<()> {
    let label = |style, label: &Label| {
        diagnostic::Label::new(style, label.span.file, sources.range(label.span))
            .with_message(&label.message)
    };
    let primary = match &problem.place {
        Place::Text(primary) => Some(label(LabelStyle::Primary, primary)),
        Place::Nowhere | Place::Path(_) => None,
    };
    let related = problem.related.iter().map(|related| label(LabelStyle::Secondary, related));
    let severity = match problem.severity {
        Severity::Error => diagnostic::Severity::Error,
        Severity::Warning => diagnostic::Severity::Warning,
    };
    let diagnostic = Diagnostic::new(severity)
        .with_code(problem.kind.name())
        .with_message(&problem.message)
        .with_labels_iter(primary.into_iter().chain(related))
        .with_notes(problem.notes.clone());
    term::emit_to_write_style(out, &term::Config::default(), sources, &diagnostic).map_err(
        |error| match error {
            files::Error::Io(error) => error,
            other => io::Error::other(other),
        },
    )
}

fn write_file(out: &mut impl WriteColor, name: &str, items: &[Item]) -> io::Result<()> {
    write_heading(out, name)?;
    for status in STATUSES {
        let names = items.iter().filter(|item| item.status == status).map(|item| &*item.name);
        let lines = fill(names, LINE_WIDTH - NAMES_COLUMN);
        if !lines.is_empty() {
            let label = format!("  {}", status_name(status));
            write_styled(out, &status_style(status), &format!("{label:NAMES_COLUMN$}"))?;
            writeln!(out, "{}", lines.join(&format!(",\n{:NAMES_COLUMN$}", "")))?;
        }
    }
    Ok(())
}

/// Joins `names` by commas, into lines that stay under `width` where they can.
fn fill<'a>(names: impl Iterator<Item = &'a str>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for name in names {
        match lines.last_mut() {
            Some(line) if line.len() + ", ".len() + name.len() < width => line.extend([", ", name]),
            _ => lines.push(name.to_owned()),
        }
    }
    lines
}

fn write_list(
    out: &mut impl WriteColor,
    sources: &Sources,
    heading: &str,
    entries: &[(&str, Option<Span>)],
) -> io::Result<()> {
    if entries.is_empty() {
        return Ok(());
    }
    write_heading(out, heading)?;
    for &(message, span) in entries {
        write!(out, "  {message}")?;
        if let Some(span) = span {
            let (file, line) = (&sources[span.file].name, sources.start(span).line);
            write_styled(out, ColorSpec::new().set_dimmed(true), &format!(" ({file}:{line})"))?;
        }
        writeln!(out)?;
    }
    writeln!(out)
}

fn write_statistics(
    out: &mut impl WriteColor,
    report: &Report,
    sizes: &[FileSize],
) -> io::Result<()> {
    let work = |statistics: vantage_vcgen::Statistics| {
        format!("{:>7}  {:>7.3} s", statistics.queries, statistics.solver_time.as_secs_f64())
    };
    write_heading(out, "queries     solver")?;
    for FileSize { file, tokens } in sizes {
        writeln!(
            out,
            "{}  {} ({} of code, {} of annotations)",
            work(total_statistics(report.items_in(*file))),
            report.sources[*file].name,
            counted(tokens.code, "token"),
            tokens.annotations,
        )?;
        for item in report.items_in(*file).filter(|item| item.statistics.queries > 0) {
            writeln!(out, "{}    {}", work(item.statistics), item.name)?;
        }
    }
    writeln!(out, "{}  in all\n", work(total_statistics(&report.items)))
}

fn write_summary(out: &mut impl WriteColor, report: &Report) -> io::Result<()> {
    let statuses = STATUSES.into_iter().filter_map(|status| {
        let count = report.items.iter().filter(|item| item.status == status).count();
        (count > 0).then(|| format!("{count} {}", status_name(status)))
    });
    let errors = report.problems.iter().filter(|problem| problem.is_error()).count();
    let problems = [(errors, "error"), (report.problems.len() - errors, "warning")]
        .into_iter()
        .filter(|&(count, _)| count > 0)
        .map(|(count, noun)| counted(count, noun));
    let is_clean = report.searches.is_some() && errors == 0;
    let clean = is_clean.then(|| "no execution has a fault".to_owned());
    let mut parts = vec![statuses.chain(clean).collect::<Vec<_>>(), problems.collect()];
    parts.retain(|part| !part.is_empty());
    let parts: Vec<String> = parts.iter().map(|part| part.join(", ")).collect();

    let verdict = report.verdict();
    let colour = match verdict {
        Verdict::Ok => Color::Green,
        Verdict::Undecided => Color::Yellow,
        Verdict::Failed | Verdict::Invalid => Color::Red,
    };
    write_styled(out, ColorSpec::new().set_bold(true).set_fg(Some(colour)), verdict.name())?;
    writeln!(out, ": {}", if parts.is_empty() { "no items".to_owned() } else { parts.join("; ") })
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn status_style(status: Status) -> ColorSpec {
    let mut style = ColorSpec::new();
    match status {
        Status::Verified | Status::Supported => style.set_fg(Some(Color::Green)),
        Status::Failed | Status::Unsupported => style.set_fg(Some(Color::Red)),
        Status::Undecided | Status::Trusted => style.set_fg(Some(Color::Yellow)),
        Status::Unspecified => style.set_dimmed(true),
    };
    style
}

pub(super) fn write_heading(out: &mut impl WriteColor, text: &str) -> io::Result<()> {
    write_styled(out, ColorSpec::new().set_bold(true), text)?;
    writeln!(out)
}

pub(super) fn write_styled(
    out: &mut impl WriteColor,
    style: &ColorSpec,
    text: &str,
) -> io::Result<()> {
    out.set_color(style)?;
    write!(out, "{text}")?;
    out.reset()
}
