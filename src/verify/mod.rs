//! `vantage verify`: checks the tasks of all files in parallel, and gathers one report.

mod arguments;
mod assumptions;
mod dump;

pub use arguments::{Settings, VerifyArguments};

use crate::{
    compile::{Compilation, CompiledFile, compile},
    modules::Purpose,
    panics,
    problem::{Kind, Place, Problem},
    report::{self, FileSize, Item, Report},
    sources::Sources,
    unsupported, workers,
};
use std::{collections::BTreeSet, path::PathBuf};
use vantage_frontend::{
    core::{Demand, Program},
    count_tokens,
    diagnostic::Code,
};
use vantage_vcgen::{ItemReport, Options, Statistics, Status, Task};

pub fn run(VerifyArguments { paths, settings }: &VerifyArguments, include: &[PathBuf]) -> Report {
    let compilation = compile(paths, include, settings.jobs.count(), Purpose::Prove);
    prove(compilation, settings, &mut |_, _, _| {})
}

/// Tells `watch` of each item as soon as its verdict is known, with its diagnostics.
pub fn prove(
    Compilation { sources, files, mut problems }: Compilation,
    arguments: &Settings,
    watch: &mut dyn FnMut(&Sources, &Item, &[Problem]),
) -> Report {
    let options = arguments.options();
    let mut tasks = Vec::new();
    let mut proved = BTreeSet::new();
    for CompiledFile { file, program, .. } in &files {
        match panics::catch(|| vantage_vcgen::tasks_with(program, &options)) {
            Some(found) => {
                tasks.extend(found.into_iter().map(|task| (program, task)));
                let is_whole =
                    program.unsupported.iter().all(|item| item.demand == Demand::Optional);
                proved.extend(is_whole.then_some(*file));
            }
            None => problems.push(panics::file_problem(&sources, *file)),
        }
    }
    let outcomes = workers::map(arguments.jobs.count(), &tasks, |&(program, task)| {
        check(program, task, &options)
    });
    let mut checked = Vec::new();
    for ((program, _), (items, crash)) in tasks.iter().zip(outcomes) {
        if !items.iter().all(stands) {
            proved.remove(&program.file);
        }
        checked.extend(items);
        problems.extend(crash);
    }
    checked.sort_by_key(|item| item.span);

    if let Some(folder) = &arguments.dump_smt {
        problems.extend(dump::write(folder, &sources, &checked).err().map(|problem| *problem));
    }
    let assumptions = assumptions::list(&checked, &files, &proved, &options);
    let races: BTreeSet<_> = checked.iter().flat_map(|item| item.races.clone()).collect();
    let mut items = Vec::new();
    for ItemReport { name, span, status, diagnostics, statistics, .. } in checked {
        let found =
            Vec::from_iter(diagnostics.into_iter().map(|it| Problem::from(it).in_item(&name)));
        let item = Item { statistics, ..Item::new(Some(&name), span, status.into()) };
        watch(&sources, &item, &found);
        problems.extend(found);
        items.push(item);
    }
    for file in &files {
        unsupported::report(&file.program, Demand::Needed, &mut items, &mut problems);
    }
    items.sort_by_key(|item| item.span);
    // An error already says why nothing was verified.
    if !items.iter().any(was_attempted) && !problems.iter().any(Problem::is_error) {
        problems.push(nothing_to_verify(&files));
    }
    problems.sort_by_key(|problem| problem.span().map(|span| (span.file, span.start)));
    let sizes = arguments.stats.then(|| sizes(&sources, &files));
    Report {
        sources,
        items,
        problems,
        assumptions,
        races: Vec::from_iter(races),
        sizes,
        searches: None,
    }
}

/// The task's items, and the `internal` error if the verifier panicked.
fn check(program: &Program, task: Task, options: &Options) -> (Vec<ItemReport>, Option<Problem>) {
    if let Some(items) = panics::catch(|| vantage_vcgen::verify(program, task, options)) {
        return (items, None);
    }
    let (name, span) = (task.name(program), task.span(program));
    let crash = panics::problem(Place::at(span), &format!("`{name}`")).in_item(&name);
    let item = ItemReport {
        name,
        span,
        status: Status::Undecided,
        diagnostics: Vec::new(),
        assumptions: Vec::new(),
        races: Vec::new(),
        statistics: Statistics::default(),
        queries: Vec::new(),
    };
    (vec![item], Some(crash))
}

fn stands(item: &ItemReport) -> bool {
    matches!(item.status, Status::Verified | Status::Trusted | Status::Unspecified)
}

fn was_attempted(item: &Item) -> bool {
    matches!(
        item.status,
        report::Status::Verified | report::Status::Failed | report::Status::Undecided
    )
}

fn nothing_to_verify(files: &[CompiledFile]) -> Problem {
    let reason = if files.is_empty() {
        "no `.ml` file was found"
    } else {
        "a function is verified once its body starts with a contract, such as `(*@ ensures true *)`"
    };
    let message = "there is nothing to verify".to_owned();
    Problem::error(Kind::Check(Code::NothingToVerify), Place::Nowhere, message).note(reason)
}

fn sizes(sources: &Sources, files: &[CompiledFile]) -> Vec<FileSize> {
    files
        .iter()
        .flat_map(|CompiledFile { file, program, .. }| {
            [*file].into_iter().chain(program.interface.filter(|other| other != file))
        })
        .filter_map(|file| Some(FileSize { file, tokens: count_tokens(&sources[file].text)? }))
        .collect()
}
