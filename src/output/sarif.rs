//! The report as SARIF 2.1.0, for code scanning.

use super::searches;
use crate::{
    explain::{self, Explanation},
    problem::{Place, Problem},
    report::{Report, Verdict},
};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use serde_json::{Value, json};
use std::{
    io::{self, Write},
    path::{Component, Path},
};
use vantage_explorer::Trace;
use vantage_frontend::span::Span;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// All but the unreserved characters of RFC 3986.
const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

pub fn write(out: &mut impl Write, report: &Report) -> io::Result<()> {
    // Code scanning refuses a result that has no location.
    let (placeless, placed): (Vec<_>, Vec<_>) =
        report.problems.iter().partition(|problem| matches!(problem.place, Place::Nowhere));
    let run = json!({
        "tool": { "driver": {
            "name": "Vantage",
            "semanticVersion": env!("CARGO_PKG_VERSION"),
            "rules": Value::from_iter(explain::all().map(rule)),
        } },
        "invocations": [{
            "executionSuccessful": report.verdict() != Verdict::Invalid,
            "toolExecutionNotifications": Value::from_iter(placeless.into_iter().map(notification)),
        }],
        "columnKind": "unicodeCodePoints",
        "results": Value::from_iter(placed.into_iter().map(|problem| result(report, problem))),
        "properties": { "status": report.verdict().name() },
    });
    let log = json!({ "$schema": SCHEMA, "version": "2.1.0", "runs": [run] });
    serde_json::to_writer_pretty(&mut *out, &log)?;
    writeln!(out)
}

fn rule(explanation: Explanation) -> Value {
    let mut help = message(explanation.text);
    help["markdown"] = help["text"].clone();
    json!({
        "id": explanation.code,
        "shortDescription": message(explanation.summary()),
        "fullDescription": message(&explanation.description()),
        "help": help,
    })
}

fn notification(problem: &Problem) -> Value {
    json!({
        "associatedRule": { "id": problem.kind.name() },
        "level": level(problem),
        "message": message(&lines(problem).join("\n")),
    })
}

fn result(report: &Report, problem: &Problem) -> Value {
    let mut location = match &problem.place {
        Place::Text(label) => json!({ "physicalLocation": physical(report, label.span) }),
        Place::Path(path) => json!({ "physicalLocation": {
            "artifactLocation": artifact(path),
            "region": { "startLine": 1 },
        } }),
        Place::Nowhere => json!({}),
    };
    if let Some(item) = &problem.item {
        location["logicalLocations"] = json!([{ "fullyQualifiedName": item }]);
    }
    let (mut lines, mut related) = (lines(problem), Vec::new());
    for (id, label) in (1..).zip(&problem.related) {
        let mut location = described(report, label.span, &label.message);
        location["id"] = json!(id);
        related.push(location);
        // Code scanning shows a related location where the message links to it.
        lines.push(if report.is_in_library(label.span.file) {
            label.message.clone()
        } else {
            let text = label.message.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]");
            format!("[{text}]({id})")
        });
    }
    let mut result = json!({
        "ruleId": problem.kind.name(),
        "level": level(problem),
        "message": message(&lines.join("\n")),
        "locations": [location],
        "relatedLocations": related,
    });
    if let Some(trace) = problem.trace.as_ref().filter(|trace| !trace.steps.is_empty()) {
        result["codeFlows"] = json!([code_flow(report, trace)]);
    }
    result
}

/// A schedule has a flow for each domain.
fn code_flow(report: &Report, trace: &Trace) -> Value {
    let flow = |domain: usize| {
        let own = trace.steps.iter().enumerate().filter(|(_, step)| step.domain == domain);
        let steps = own.map(|(position, step)| {
            json!({
                "executionOrder": trace.number(position),
                "location": described(report, step.span, &searches::describe(trace, position)),
            })
        });
        json!({ "id": format!("domain {domain}"), "locations": Value::from_iter(steps) })
    };
    json!({ "threadFlows": Value::from_iter(trace.domains().into_iter().map(flow)) })
}

fn level(problem: &Problem) -> &'static str {
    if problem.is_error() { "error" } else { "warning" }
}

fn lines(problem: &Problem) -> Vec<String> {
    let label = match &problem.place {
        Place::Text(label) => Some(&label.message).filter(|text| !text.is_empty()),
        Place::Nowhere | Place::Path(_) => None,
    };
    [&problem.message].into_iter().chain(label).chain(&problem.notes).cloned().collect()
}

/// A single brace would mark a placeholder.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}") })
}

/// The library is in no repository, so a place there has only its words.
fn described(report: &Report, span: Span, text: &str) -> Value {
    if report.is_in_library(span.file) {
        let (file, line) = (&report.sources[span.file].name, report.sources.start(span).line);
        json!({ "message": message(&format!("{text} ({file}:{line})")) })
    } else {
        json!({ "message": message(text), "physicalLocation": physical(report, span) })
    }
}

fn physical(Report { sources, .. }: &Report, span: Span) -> Value {
    let (start, end) = (sources.start(span), sources.end(span));
    json!({
        "artifactLocation": artifact(&sources[span.file].name),
        "region": {
            "startLine": start.line,
            "startColumn": start.column,
            "endLine": end.line,
            "endColumn": end.column,
        },
    })
}

/// Relative to the current folder, unless the path is absolute and leads elsewhere.
fn artifact(name: &str) -> Value {
    let path = Path::new(name);
    let here = std::env::current_dir().ok();
    let path = here.and_then(|here| path.strip_prefix(here).ok()).unwrap_or(path);
    let segments = path
        .components()
        .filter(|part| !matches!(part, Component::CurDir | Component::RootDir))
        .map(|part| percent_encode(part.as_os_str().as_encoded_bytes(), ENCODED).to_string());
    match segments.collect::<Vec<_>>().join("/") {
        uri if path.is_absolute() => json!({ "uri": format!("file:///{uri}") }),
        uri if uri.is_empty() => json!({ "uri": ".", "uriBaseId": "%SRCROOT%" }),
        uri => json!({ "uri": uri, "uriBaseId": "%SRCROOT%" }),
    }
}
