//! `vantage check`: parses and types each module, and lists its items.

use crate::{
    arguments::CheckArguments,
    compile::{Compilation, compile},
    modules::Purpose,
    problem::{Kind, Place, Problem},
    report::{Item, Report, Status},
    unsupported,
};
use std::path::PathBuf;
use vantage_frontend::{core::Demand, diagnostic::Code};

pub fn run(arguments: &CheckArguments, include: &[PathBuf]) -> Report {
    let Compilation { sources, files, mut problems } =
        compile(&arguments.paths, include, arguments.jobs.count(), Purpose::Check);
    let mut items = Vec::new();
    for program in files.iter().map(|file| &file.program) {
        items.extend(program.outline.iter().map(|each| Item {
            ty: each.ty.clone(),
            ..Item::new(each.name.as_deref(), each.span, Status::Supported)
        }));
        unsupported::report(program, Demand::Annotated, &mut items, &mut problems);
    }
    if files.is_empty() && problems.is_empty() {
        let message = "there is nothing to check".to_owned();
        let problem = Problem::error(Kind::Check(Code::NothingToVerify), Place::Nowhere, message);
        problems.push(problem.note("no `.ml` file was found"));
    }
    items.sort_by_key(|item| item.span);
    let mut report = Report { sources, items, problems, ..Report::default() };
    report.sort_problems();
    report
}
