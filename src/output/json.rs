//! The report as JSON. The shape is a contract: fields may be added, never changed.

use crate::{
    problem::{Place, Problem},
    report::{self, Report, Verdict, status_name, total_statistics},
    sources::{Position, Sources},
};
use serde::Serialize;
use std::collections::BTreeSet;
use std::io::{self, Write};
use vantage_explorer::Trace;
use vantage_frontend::diagnostic::{Label, Severity};
use vantage_frontend::span::Span;

const VERSION: u32 = 1;

pub fn write(out: &mut impl Write, report: &Report) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, &Document::new(report))?;
    writeln!(out)
}

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    status: &'static str,
    items: Vec<Item<'a>>,
    diagnostics: Vec<Diagnostic<'a>>,
    assumptions: Vec<Remark<'a>>,
    races: Vec<Remark<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    statistics: Option<Statistics<'a>>,
    #[serde(flatten)]
    exploration: Option<Exploration<'a>>,
}

/// Of all the files together, and then of each.
#[derive(Serialize)]
struct Exploration<'a> {
    complete: bool,
    states: usize,
    outcomes: BTreeSet<&'a str>,
    searches: Vec<Search<'a>>,
}

#[derive(Serialize)]
struct Search<'a> {
    file: &'a str,
    complete: bool,
    states: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    bytes: Option<usize>,
    outcomes: &'a [String],
}

/// Steps name each other by `step`.
#[derive(Serialize)]
struct Step<'a> {
    step: usize,
    domain: usize,
    action: &'static str,
    message: &'a str,
    file: &'a str,
    line: usize,
    start: Position,
    end: Position,
    reads_from: Option<usize>,
    stale: bool,
    after: Vec<usize>,
    ordered_before: Option<usize>,
    races_with: Option<usize>,
}

#[derive(Serialize)]
struct Item<'a> {
    name: &'a str,
    file: &'a str,
    line: usize,
    status: &'static str,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    ty: Option<&'a str>,
    #[serde(flatten)]
    work: Option<Work>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cached: Option<bool>,
}

#[derive(Serialize)]
struct Diagnostic<'a> {
    severity: &'static str,
    code: &'static str,
    item: Option<&'a str>,
    message: &'a str,
    #[serde(flatten)]
    location: Location<'a>,
    /// The text under the primary span.
    label: Option<&'a str>,
    related: Vec<Related<'a>>,
    notes: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<Vec<Step<'a>>>,
}

#[derive(Serialize)]
struct Related<'a> {
    message: &'a str,
    #[serde(flatten)]
    location: Location<'a>,
}

#[derive(Default, Serialize)]
struct Location<'a> {
    file: Option<&'a str>,
    start: Option<Position>,
    end: Option<Position>,
}

/// An assumption or a permitted race.
#[derive(Serialize)]
struct Remark<'a> {
    message: &'a str,
    file: Option<&'a str>,
    line: Option<usize>,
}

#[derive(Serialize)]
struct Statistics<'a> {
    #[serde(flatten)]
    work: Work,
    files: Vec<FileStatistics<'a>>,
}

#[derive(Serialize)]
struct FileStatistics<'a> {
    file: &'a str,
    #[serde(flatten)]
    work: Work,
    code_tokens: usize,
    annotation_tokens: usize,
}

#[derive(Serialize)]
struct Work {
    queries: u32,
    solver_seconds: f64,
}

impl<'a> Document<'a> {
    fn new(report: &'a Report) -> Self {
        let sources = &report.sources;
        Document {
            version: VERSION,
            status: report.verdict().name(),
            items: report.items.iter().map(|item| Item::new(report, item)).collect(),
            diagnostics: report.problems.iter().map(|p| Diagnostic::new(sources, p)).collect(),
            assumptions: report
                .assumptions
                .iter()
                .map(|a| Remark::new(sources, &a.message, a.span))
                .collect(),
            races: report
                .races
                .iter()
                .map(|r| Remark::new(sources, &r.message, Some(r.span)))
                .collect(),
            statistics: report.sizes.as_deref().map(|sizes| Statistics::new(report, sizes)),
            exploration: report.searches.as_deref().map(|all| Exploration::new(report, all)),
        }
    }
}

impl<'a> Exploration<'a> {
    fn new(report: &'a Report, searches: &'a [report::Search]) -> Self {
        let each = searches.iter().map(|search| Search {
            file: &report.sources[search.file].name,
            complete: search.complete,
            states: search.states,
            bytes: search.bytes,
            outcomes: &search.outcomes,
        });
        Exploration {
            complete: report.verdict() != Verdict::Invalid
                && searches.iter().all(|search| search.complete),
            states: searches.iter().map(|search| search.states).sum(),
            outcomes: searches
                .iter()
                .flat_map(|search| &search.outcomes)
                .map(String::as_str)
                .collect(),
            searches: each.collect(),
        }
    }
}

impl<'a> Step<'a> {
    fn all(sources: &'a Sources, trace: &'a Trace) -> Vec<Self> {
        let number = |position: Option<usize>| position.map(|position| trace.number(position));
        let steps = trace.steps.iter().enumerate().map(|(position, step)| Step {
            step: trace.number(position),
            domain: step.domain,
            action: step.action.name(),
            message: &step.text,
            file: &sources[step.span.file].name,
            line: sources.start(step.span).line,
            start: sources.start(step.span),
            end: sources.end(step.span),
            reads_from: number(step.reads_from),
            stale: step.stale,
            after: step.after.iter().map(|&from| trace.number(from)).collect(),
            ordered_before: number(step.ordered_before),
            races_with: number(trace.races_with(position)),
        });
        steps.collect()
    }
}

impl<'a> Item<'a> {
    fn new(report: &'a Report, item: &'a report::Item) -> Self {
        Item {
            name: &item.name,
            file: &report.sources[item.span.file].name,
            line: report.sources.start(item.span).line,
            status: status_name(item.status),
            ty: item.ty.as_deref(),
            work: report.sizes.is_some().then(|| Work::of([item])),
            cached: report.sizes.is_some().then_some(item.cached),
        }
    }
}

impl<'a> Diagnostic<'a> {
    fn new(sources: &'a Sources, problem: &'a Problem) -> Self {
        let (location, label) = match &problem.place {
            Place::Nowhere => (Location::default(), None),
            Place::Path(path) => (Location { file: Some(path), ..Location::default() }, None),
            Place::Text(label) => (Location::of(sources, label), Some(label.message.as_str())),
        };
        let related = |label: &'a Label| Related {
            message: &label.message,
            location: Location::of(sources, label),
        };
        Diagnostic {
            severity: match problem.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
            },
            code: problem.kind.name(),
            item: problem.item.as_deref(),
            message: &problem.message,
            location,
            label: label.filter(|text| !text.is_empty()),
            related: problem.related.iter().map(related).collect(),
            notes: &problem.notes,
            trace: problem.trace.as_ref().map(|trace| Step::all(sources, trace)),
        }
    }
}

impl<'a> Location<'a> {
    fn of(sources: &'a Sources, label: &Label) -> Self {
        Location {
            file: Some(&sources[label.span.file].name),
            start: Some(sources.start(label.span)),
            end: Some(sources.end(label.span)),
        }
    }
}

impl<'a> Remark<'a> {
    fn new(sources: &'a Sources, message: &'a str, span: Option<Span>) -> Self {
        Remark {
            message,
            file: span.map(|span| sources[span.file].name.as_str()),
            line: span.map(|span| sources.start(span).line),
        }
    }
}

impl<'a> Statistics<'a> {
    fn new(report: &'a Report, sizes: &[report::FileSize]) -> Self {
        let files = sizes.iter().map(|size| FileStatistics {
            file: &report.sources[size.file].name,
            work: Work::of(report.items_in(size.file)),
            code_tokens: size.tokens.code,
            annotation_tokens: size.tokens.annotations,
        });
        Statistics { work: Work::of(&report.items), files: files.collect() }
    }
}

impl Work {
    fn of<'a>(items: impl IntoIterator<Item = &'a report::Item>) -> Self {
        let total = total_statistics(items);
        Work { queries: total.queries, solver_seconds: total.solver_time.as_secs_f64() }
    }
}
