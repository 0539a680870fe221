//! `--deny`: fails a run for what it leaves unproved. The gate only ever adds errors to a report.

use crate::{
    problem::{Kind, Place, Problem},
    report::{Item, Report, Status},
};
use clap::{Args, ValueEnum};
use vantage_frontend::span::Span;

#[derive(Debug, Args)]
pub struct Gate {
    /// Fail the run if it has any of these. Repeat the option, or separate them by commas
    #[arg(long, value_enum, value_name = "WHAT", value_delimiter = ',')]
    deny: Vec<Denial>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Denial {
    /// Trusted contracts, axioms, `assume` and unproved modules, except in Vantage's own library
    Assumptions,
    /// Items with no contract, supported or not
    Unspecified,
    /// Warnings, such as that of a vacuous proof
    Warnings,
}

impl Gate {
    pub fn apply(&self, report: &mut Report) {
        let denied = Denial::value_variants().iter().filter(|denial| self.deny.contains(denial));
        let errors: Vec<_> = denied.flat_map(|denial| denial.offences(report)).collect();
        if !errors.is_empty() {
            report.problems.extend(errors);
            report.sort_problems();
        }
    }
}

impl Denial {
    fn offences(self, report: &Report) -> Vec<Problem> {
        match self {
            Denial::Assumptions => assumptions(report).chain(unused_trust(report)).collect(),
            Denial::Unspecified => {
                let items = report.items.iter().filter_map(unspecified);
                items.chain(report.held_functions.iter().map(held_function)).collect()
            }
            Denial::Warnings => report.problems.iter().filter_map(warning).collect(),
        }
    }
}

/// What the library assumes, and what has no place, is part of Vantage: no user can prove it.
fn assumptions(report: &Report) -> impl Iterator<Item = Problem> {
    report.assumptions.iter().filter_map(|assumption| {
        let span = assumption.span.filter(|span| !report.is_in_library(span.file))?;
        Some(assumed(span, &assumption.message))
    })
}

/// The report lists a trusted contract only where a proof uses it, but a client elsewhere may.
fn unused_trust(report: &Report) -> impl Iterator<Item = Problem> {
    let trusted = report.items.iter().filter(|item| item.status == Status::Trusted);
    trusted.filter(|item| !has_listed_assumption(report, item)).map(|item| {
        let claim = format!("`{}` meets its contract, which is trusted", item.name);
        assumed(item.span, &claim).in_item(&item.name)
    })
}

/// Whether an assumption stands between `item` and the next item of its file.
fn has_listed_assumption(report: &Report, item: &Item) -> bool {
    let Span { file, start, .. } = item.span;
    let starts = report.items_in(file).map(|other| other.span.start);
    let extent = start..starts.filter(|&other| other > start).min().unwrap_or(u32::MAX);
    let mut spans = report.assumptions.iter().filter_map(|assumption| assumption.span);
    spans.any(|span| span.file == file && extent.contains(&span.start))
}

fn assumed(span: Span, claim: &str) -> Problem {
    Problem::error(Kind::Denied, Place::at(span), format!("the run assumes that {claim}"))
        .note("`--deny assumptions` allows only those of Vantage's own library")
}

fn unspecified(item: &Item) -> Option<Problem> {
    let message = match item.status {
        Status::Unspecified => format!("`{}` has no contract", item.name),
        // One that is not excused is an error already.
        Status::Unsupported if item.excused => {
            format!("`{}` has no contract, and is unsupported", item.name)
        }
        _ => return None,
    };
    let error = Problem::error(Kind::Denied, Place::at(item.span), message).in_item(&item.name);
    Some(error.note("`--deny unspecified` asks for a contract on every item"))
}

fn held_function(&span: &Span) -> Problem {
    let message = "this function has no contract, and a top-level value may hold it";
    Problem::error(Kind::Denied, Place::at(span), message.to_owned())
        .note("`--deny unspecified` asks for a contract on each function that a module offers")
}

fn warning(problem: &Problem) -> Option<Problem> {
    if problem.is_error() {
        return None;
    }
    let place = match &problem.place {
        Place::Nowhere => Place::Nowhere,
        Place::Path(path) => Place::Path(path.clone()),
        Place::Text(label) => Place::at(label.span),
    };
    let error = Problem::error(Kind::Denied, place, problem.message.clone());
    let note =
        format!("`--deny warnings` makes an error of this `{}` warning", problem.kind.name());
    Some(Problem { item: problem.item.clone(), ..error }.note(note))
}
