//! Reads the user's files and runs the frontend on each, with the standard library.

use crate::{
    decode, inputs, panics,
    problem::{Kind, Place, Problem},
    sources::Sources,
    workers,
};
use std::{
    fs,
    num::NonZeroUsize,
    path::{Path, PathBuf},
};
use vantage_frontend::{Compiled, Unit, core::Program, diagnostic::Code, span::FileId};

pub struct Compilation {
    pub sources: Sources,
    /// The files that are good input, in order of path.
    pub files: Vec<CompiledFile>,
    pub problems: Vec<Problem>,
}

pub struct CompiledFile {
    pub file: FileId,
    pub program: Program,
}

pub fn compile(
    paths: &[PathBuf],
    jobs: NonZeroUsize,
    frontend: fn(&[Unit], Unit) -> Compiled,
) -> Compilation {
    let mut sources = Sources::default();
    let library: Vec<Unit> = vantage_specs::MODULES
        .iter()
        .map(|module| Unit {
            module: module.name,
            file: sources.add(module.file.to_owned(), module.text.to_owned()),
            text: module.text,
        })
        .collect();

    let (paths, mut problems) = inputs::find(paths);
    let mut modules = Vec::new();
    for path in &paths {
        match read(&mut sources, path) {
            Ok(file) => modules.push((file, module_name(path))),
            Err(problem) => problems.push(*problem),
        }
    }

    let outcomes = workers::map(jobs, &modules, |(file, module)| {
        let main = Unit { module, file: *file, text: &sources[*file].text };
        panics::catch(|| frontend(&library, main))
    });
    let mut files = Vec::new();
    for (&(file, _), outcome) in modules.iter().zip(outcomes) {
        if let Some(compiled) = outcome {
            problems.extend(compiled.diagnostics.into_iter().map(Problem::from));
            files.extend(compiled.program.map(|program| CompiledFile { file, program }));
        } else {
            problems.push(panics::file_problem(&sources, file));
        }
    }
    Compilation { sources, files, problems }
}

fn read(sources: &mut Sources, path: &Path) -> Result<FileId, Box<Problem>> {
    let name = path.display().to_string();
    let bytes = fs::read(path).map_err(|error| Problem::io("read", path, &error))?;
    if path.extension().is_some_and(|extension| extension == "mli") {
        let message = format!("`{name}` is an interface, and interfaces are not supported");
        let problem = Problem::error(Kind::Check(Code::Unsupported), Place::Path(name), message);
        return Err(problem.note("write the contracts in the `.ml` file, and name that").into());
    }
    decode::add_source(sources, name, bytes)
}

fn module_name(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut characters = stem.chars();
    characters
        .next()
        .map(|first| first.to_ascii_uppercase())
        .into_iter()
        .chain(characters)
        .collect()
}
