//! Searches as text: the schedule of a fault, with a column for each domain, and each file's outcomes.

use super::human::{counted, write_heading, write_styled};
use crate::{report::Search, sources::Sources};
use codespan_reporting::term::termcolor::{Color, ColorSpec, WriteColor};
use std::io;
use vantage_explorer::{Action, Step, Trace};

/// JSON has them all.
const MAX_OUTCOMES: usize = 50;

pub fn write_trace(out: &mut impl WriteColor, sources: &Sources, trace: &Trace) -> io::Result<()> {
    let domains = trace.domains();
    let one_file = trace.steps.iter().all(|step| step.span.file == trace.steps[0].span.file);
    let place = |step: &Step| {
        let (name, line) = (&sources[step.span.file].name, sources.start(step.span).line);
        if one_file {
            line.to_string()
        } else {
            format!("{}:{line}", name.rsplit('/').next().unwrap_or(name))
        }
    };
    let margin = trace.steps.iter().map(|step| place(step).chars().count()).fold(4, usize::max);
    let width = |&domain: &usize| {
        let own = trace.steps.iter().filter(|step| step.domain == domain);
        own.map(|step| step.text.chars().count()).fold(format!("domain {domain}").len(), usize::max)
    };
    let widths: Vec<_> = domains.iter().map(width).collect();
    let row = |cell: &dyn Fn(usize) -> String, remark: &str| {
        let cells =
            domains.iter().zip(&widths).map(|(&domain, &width)| format!("{:width$}", cell(domain)));
        format!("{}  {remark}", cells.collect::<Vec<_>>().join(" │ ")).trim_end().to_owned()
    };
    write_heading(
        out,
        &format!("  step  {:>margin$}  {}", "line", row(&|domain| format!("domain {domain}"), "")),
    )?;
    if trace.omitted > 0 {
        writeln!(out, "  ({} left out)", counted(trace.omitted, "earlier step"))?;
    }
    for (position, step) in trace.steps.iter().enumerate() {
        write!(out, "  {:>4}  {:>margin$}  ", trace.number(position), place(step))?;
        let is_fault = step.action == Action::Fault || trace.races_with(position).is_some();
        let colour = if is_fault { Some(Color::Red) } else { step.stale.then_some(Color::Yellow) };
        let cell = |domain| if domain == step.domain { step.text.clone() } else { String::new() };
        write_styled(
            out,
            ColorSpec::new().set_fg(colour),
            &row(&cell, &remark(trace, position, step)),
        )?;
        writeln!(out)?;
    }
    writeln!(out)
}

/// A step on one line, for the formats that have no columns.
pub fn describe(trace: &Trace, position: usize) -> String {
    let step = &trace.steps[position];
    let (number, remark) = (trace.number(position), remark(trace, position, step));
    format!("step {number}, domain {}: {} {remark}", step.domain, step.text).trim_end().to_owned()
}

fn remark(trace: &Trace, position: usize, step: &Step) -> String {
    match (trace.races_with(position), step.ordered_before, step.reads_from) {
        (Some(other), ..) => format!("<- races with step {}", trace.number(other)),
        (_, Some(other), _) => {
            format!("<- its timestamp is before that of step {}", trace.number(other))
        }
        (.., Some(write)) if step.stale => {
            format!("<- stale: it sees the write of step {}", trace.number(write))
        }
        _ if step.stale => "<- stale: it sees the initial value".to_owned(),
        _ => String::new(),
    }
}

pub fn write_search(
    out: &mut impl WriteColor,
    sources: &Sources,
    search: &Search,
) -> io::Result<()> {
    write_heading(out, &sources[search.file].name)?;
    let extent = if search.complete { "complete" } else { "not complete" };
    let memory =
        search.bytes.map(|bytes| format!(", {} bytes for each", bytes / search.states.max(1)));
    writeln!(
        out,
        "  search       {extent}, {}{}",
        counted(search.states, "state"),
        memory.unwrap_or_default()
    )?;
    let mut lines: Vec<_> =
        search.outcomes.iter().take(MAX_OUTCOMES).map(|text| format!("{text:?}")).collect();
    match search.outcomes.len() {
        0 if search.complete => {
            lines.push("none: each execution has a fault, or never ends".into())
        }
        0 => lines.push("none found".into()),
        count if count > MAX_OUTCOMES => lines.push(format!("and {} more", count - MAX_OUTCOMES)),
        _ => {}
    }
    writeln!(out, "  outcomes     {}\n", lines.join("\n               "))
}
