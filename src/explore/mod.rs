//! `vantage explore`: searches each file as a closed program, and gathers one report.

mod graph;
mod progress;

use crate::{
    arguments::ExploreArguments,
    compile::{Compilation, CompiledFile, compile},
    modules::Purpose,
    output::Reader,
    panics,
    problem::{Kind, Place, Problem},
    report::{Report, Search, Verdict},
    sources::Sources,
};
use progress::Progress;
use std::{
    fs,
    num::NonZeroUsize,
    path::{Path, PathBuf},
};
use vantage_explorer::{Bound, Exploration, Finding, Options};
use vantage_frontend::{
    core::{Definition, Program, Scope},
    diagnostic::Code,
};

pub fn run(arguments: &ExploreArguments, include: &[PathBuf]) -> Report {
    let Compilation { sources, files, mut problems } =
        compile(&arguments.paths, include, NonZeroUsize::MIN, Purpose::Run);
    let (options, mut searches) = (arguments.options(), Vec::new());
    let mut reader = Reader::default();
    for CompiledFile { file, program, .. } in
        files.iter().filter(|file| runs_something(&file.program))
    {
        let name = &sources[*file].name;
        let progress = Progress::new(name);
        let mut watch = |states| {
            if reader.is_long_gone() {
                progress.clear();
                std::process::exit(Verdict::Undecided.number().into());
            }
            progress.show(states);
        };
        let explore = || vantage_explorer::explore(program, &options, &mut watch);
        match panics::catch(explore) {
            Some(Ok(Exploration { bound, states, bytes, outcomes, findings })) => {
                let found: Vec<_> = findings.into_iter().map(Problem::from).collect();
                let is_undecided = !found.iter().any(Problem::is_error);
                problems.extend(found);
                problems.extend(
                    bound.filter(|_| is_undecided).map(|bound| undecided(name, bound, &options)),
                );
                let outcomes =
                    outcomes.iter().map(|text| vantage_frontend::core::readable(text)).collect();
                let bytes = arguments.stats.then_some(bytes);
                searches.push(Search {
                    file: *file,
                    complete: bound.is_none(),
                    states,
                    bytes,
                    outcomes,
                });
            }
            Some(Err(diagnostic)) => problems.push(Problem::from(*diagnostic)),
            None => problems.push(panics::file_problem(&sources, *file)),
        }
    }
    if searches.is_empty() && !problems.iter().any(Problem::is_error) {
        let problem = Problem::error(
            Kind::Check(Code::NothingToVerify),
            Place::Nowhere,
            "there is nothing to run".into(),
        );
        problems
            .push(problem.note(
                "a search needs a closed program, such as one that ends with `let () = ...`",
            ));
    }
    if let Some(path) = &arguments.graph {
        problems.extend(draw_first_fault(path, &sources, &problems).err().map(|problem| *problem));
    }
    Report { sources, problems, searches: Some(searches), ..Report::default() }
}

fn runs_something(program: &Program) -> bool {
    let is_run = |definition: &Definition| {
        matches!(definition, Definition::Values { scope: Scope::Checked, .. })
    };
    program.definitions.iter().any(is_run)
}

fn undecided(file: &str, bound: Bound, options: &Options) -> Problem {
    let reason = match bound {
        Bound::States => format!(
            "it has more than {} states; `--max-states` raises the bound",
            options.max_states
        ),
        Bound::Time => format!(
            "it takes more than {} s; `--timeout` raises the bound",
            options.timeout.as_secs_f64()
        ),
        Bound::Size | Bound::Fault => {
            "its states take too much memory, as with endless recursion or spawning".into()
        }
    };
    let message = format!("the search of `{file}` is not complete");
    Problem::error(Kind::Check(Code::Undecided), Place::Path(file.to_owned()), message)
        .note(reason)
        .note("no fault was found so far, which does not show that there is none")
}

/// Draws the first error that has a trace, or else the first warning. With neither, it writes nothing.
fn draw_first_fault(
    path: &Path,
    sources: &Sources,
    problems: &[Problem],
) -> Result<(), Box<Problem>> {
    let traced = problems.iter().filter_map(|problem| Some((problem, problem.trace.as_ref()?)));
    let Some((problem, trace)) = traced.min_by_key(|(problem, _)| !problem.is_error()) else {
        return Ok(());
    };
    let picture = graph::draw(sources, &problem.message, trace);
    fs::write(path, picture).map_err(|error| Problem::io("write", path, &error).into())
}

impl From<Finding> for Problem {
    fn from(finding: Finding) -> Self {
        Problem { trace: Some(finding.trace), ..Problem::from(finding.diagnostic) }
    }
}
