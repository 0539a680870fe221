//! Tells the reader of a failed proof how to get a concrete schedule from `explore`.

use crate::report::{Item, Report, Status};
use std::path::{Path, PathBuf};

/// Adds a note to the first error of each failed item whose module has a closed client.
pub fn add(report: &mut Report, include: &[PathBuf]) {
    let Report { sources, items, problems, .. } = report;
    let name = |item: &Item| Path::new(&sources[item.span.file].name);
    for failed in items.iter().filter(|item| item.status == Status::Failed) {
        // An item may stand in the interface.
        let program = name(failed).with_extension("ml");
        let is_client = |item: &&Item| {
            item.is_effect && (item.span.file == failed.span.file || name(item) == program)
        };
        let clients: Vec<_> = items.iter().filter(is_client).collect();
        // A search refuses the whole program for one such effect.
        let is_refused = clients.iter().any(|item| item.status == Status::Unsupported);
        let Some(client) = clients.first().filter(|_| !is_refused) else { continue };
        let note = format!(
            "to search this file's client for a concrete schedule, run `{}`",
            command(name(client), include)
        );
        let first = problems.iter_mut().find(|problem| {
            let is_its_own = problem.span().is_some_and(|span| {
                span.file == failed.span.file && span.start >= failed.span.start
            });
            problem.is_error() && is_its_own && problem.item.as_ref() == Some(&failed.name)
        });
        if let Some(error) = first.filter(|error| !error.notes.contains(&note)) {
            error.notes.push(note);
        }
    }
}

fn command(program: &Path, include: &[PathBuf]) -> String {
    let options: String = include.iter().map(|folder| format!("-I {} ", word(folder))).collect();
    format!("vantage explore {options}{}", word(program))
}

/// `path` as a shell must be given it, and so that it is not taken for an option.
fn word(path: &Path) -> String {
    let text = path.to_string_lossy();
    let text = if text.starts_with('-') { format!("./{text}") } else { text.into_owned() };
    // Only a NUL cannot be quoted, and no path has one.
    shlex::try_quote(&text).map_or_else(|_| text.clone(), String::from)
}
