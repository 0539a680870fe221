//! `vantage verify`: proves the tasks of all files in worker processes, and gathers one report.

mod arguments;
mod assumptions;
mod cache;
mod dump;
mod held;
mod pool;
mod progress;
mod shard;
mod task;

pub use arguments::{Settings, VerifyArguments};

use crate::{
    compile::{Compilation, CompiledFile, compile},
    modules::Purpose,
    panics,
    problem::{Kind, Place, Problem},
    report::{FileSize, Item, Report},
    sources::Sources,
    unsupported,
};
use cache::Cache;
use progress::Progress;
use std::{collections::BTreeSet, path::PathBuf};
use task::{Job, Outcome};
use vantage_frontend::{core::Demand, count_tokens, diagnostic::Code};
use vantage_vcgen::{ItemReport, Proofs, Status};

pub fn run(VerifyArguments { paths, settings }: &VerifyArguments, include: &[PathBuf]) -> Report {
    let compilation = compile(paths, include, settings.jobs.count(), Purpose::Prove);
    prove(compilation, settings, &mut |_, _, _| {})
}

/// Tells `watch` of each item as soon as its verdict is known, with its diagnostics.
///
/// It forks, so no other thread of the process may be at work.
pub fn prove(
    Compilation { sources, files, mut problems }: Compilation,
    settings: &Settings,
    watch: &mut dyn FnMut(&Sources, &Item, &[Problem]),
) -> Report {
    let options = settings.options();
    settings.seed.into_iter().for_each(vantage_encoding::seed_solver);
    let modules = files.iter().filter_map(|CompiledFile { file, program, .. }| {
        let planned = panics::catch(|| {
            let proofs = Proofs::new(program, &options);
            (proofs.tasks(), proofs)
        });
        problems.extend(planned.is_none().then(|| panics::file_problem(&sources, *file)));
        planned
    });
    let modules: Vec<_> = modules.collect();
    let all = modules
        .iter()
        .flat_map(|(tasks, proofs)| tasks.iter().map(move |&task| Job { proofs, task }));
    let all: Vec<_> = all.collect();
    let has_duties = all.iter().any(|job| job.proofs.has_obligations(job.task));
    let jobs = settings.shard.select(all);

    let (mut checked, mut items) = (Vec::new(), Vec::new());
    let whole = modules.iter().map(|(_, proofs)| proofs.program());
    let whole =
        whole.filter(|it| it.unsupported.iter().all(|item| item.demand == Demand::Optional));
    let mut proved: BTreeSet<_> = whole.map(|program| program.file).collect();
    let (cache, progress) = (Cache::open(settings), Progress::new(jobs.len()));
    pool::run(&jobs, settings, cache.as_ref(), &mut |event| match event {
        pool::Event::Waiting { finished, oldest } => progress.show(finished, &jobs[oldest]),
        pool::Event::Item(index, Outcome { mut report, cached }) => {
            if !stands(&report) {
                proved.remove(&jobs[index].proofs.program().file);
            }
            let diagnostics = std::mem::take(&mut report.diagnostics).into_iter();
            let found =
                Vec::from_iter(diagnostics.map(|it| Problem::from(it).in_item(&report.name)));
            let item = Item::new(Some(&report.name), report.span, report.status.into());
            let is_effect = jobs[index].proofs.is_client(jobs[index].task);
            let item = Item { statistics: report.statistics, cached, is_effect, ..item };
            watch(&sources, &item, &found);
            checked.push((index, report, item, found));
        }
    });
    drop(progress);

    // The order in which workers finish must not show.
    checked.sort_by_key(|(index, report, ..)| (report.span, *index));
    let mut reports = Vec::new();
    for (_, report, item, found) in checked {
        reports.push(report);
        items.push(item);
        problems.extend(found);
    }
    if let Some(folder) = &settings.dump_smt {
        problems.extend(dump::write(folder, &sources, &reports).err().map(|problem| *problem));
    }
    for file in &files {
        unsupported::report(&file.program, Demand::Needed, &mut items, &mut problems);
    }
    items.sort_by_key(|item| item.span);
    // An error already says why nothing was verified.
    if !has_duties && !problems.iter().any(Problem::is_error) {
        problems.push(nothing_to_verify(&files));
    }
    problems.sort_by_key(|problem| problem.span().map(|span| (span.file, span.start)));
    let races: BTreeSet<_> = reports.iter().flat_map(|report| report.races.clone()).collect();
    Report {
        assumptions: assumptions::list(&reports, &files, &proved, &options),
        races: Vec::from_iter(races),
        held_functions: files.iter().flat_map(|file| held::functions(&file.program)).collect(),
        sizes: settings.stats.then(|| sizes(&sources, &files)),
        sources,
        items,
        problems,
        ..Report::default()
    }
}

fn stands(item: &ItemReport) -> bool {
    matches!(item.status, Status::Verified | Status::Trusted | Status::Unspecified)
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
