//! Reads the user's modules and runs the frontend on each, with the library and the modules it uses.

use crate::{
    editor::Disk,
    inputs,
    modules::{Files, Loader, Purpose},
    panics,
    problem::Problem,
    sources::Sources,
    workers,
};
use std::{collections::HashMap, num::NonZeroUsize, path::PathBuf};
use vantage_frontend::{
    Module, Part, Reader, Unit,
    core::Program,
    span::{FileId, Span},
};

pub struct Compilation {
    pub sources: Sources,
    /// The modules that are good input, in order of path.
    pub files: Vec<CompiledFile>,
    pub problems: Vec<Problem>,
}

pub struct CompiledFile {
    pub file: FileId,
    pub program: Program,
    /// The name of each module that it was compiled with, and the file whose check proves that one.
    pub imports: Vec<(String, FileId)>,
}

/// The modules that were named, read and put in order.
pub struct Project {
    pub sources: Sources,
    library: Vec<Unit<'static>>,
    reader: Reader,
    purpose: Purpose,
    /// Each with the file that stands for it, and its imports.
    modules: Vec<(FileId, Files, Vec<Files>)>,
    problems: Vec<Problem>,
}

pub fn compile(
    paths: &[PathBuf],
    include: &[PathBuf],
    jobs: NonZeroUsize,
    purpose: Purpose,
) -> Compilation {
    load(&Disk::default(), paths, include, jobs, purpose).compile(jobs)
}

pub fn load(
    disk: &Disk,
    paths: &[PathBuf],
    include: &[PathBuf],
    jobs: NonZeroUsize,
    purpose: Purpose,
) -> Project {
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
    problems.extend(
        include
            .iter()
            .filter_map(|folder| Some(Problem::io("read", folder, &folder.read_dir().err()?))),
    );
    let reader = Reader::default();
    let mut loader = Loader {
        sources: &mut sources,
        disk,
        reader: &reader,
        include,
        purpose,
        loaded: HashMap::new(),
    };
    // These are read first, so that the report has them in order of path.
    let mut named: Vec<Files> = Vec::new();
    for path in &paths {
        match loader.load(path) {
            Ok(files) if named.iter().any(|other| other.id() == files.id()) => {}
            Ok(files) => named.push(files),
            Err(problem) => problems.push(*problem),
        }
    }
    // Finding imports takes one file at a time, so the parsing that it needs is done before.
    workers::map(jobs, &named, |files| {
        let module = files.module(loader.sources);
        for (unit, part) in
            [(module.implementation, Part::Implementation), (module.interface, Part::Interface)]
        {
            panics::catch(|| {
                unit.map(|unit| reader.dependencies(unit, part, purpose != Purpose::Run))
            });
        }
    });
    let mut modules = Vec::new();
    for files in
        named.into_iter().filter(|files| purpose != Purpose::Run || files.implementation.is_some())
    {
        match (files.id(), loader.imports(&files)) {
            (Some(file), Ok(imports)) => modules.push((file, files, imports)),
            (_, found) => problems.extend(found.err().map(|problem| *problem)),
        }
    }

    Project { sources, library, reader, purpose, modules, problems }
}

impl Project {
    /// Calls `frontend` with the part of the library that a module needs, its imports and itself.
    fn with_units<T>(
        &self,
        (file, files, imports): &(FileId, Files, Vec<Files>),
        frontend: impl FnOnce(&Reader, &[Unit], &[Module], Module) -> T,
    ) -> Option<T> {
        let imports: Vec<_> = imports.iter().map(|import| import.module(&self.sources)).collect();
        let mut main = files.module(&self.sources);
        // An interface with no code promises what nothing delivers.
        if self.purpose == Purpose::Prove {
            main.implementation.get_or_insert(Unit { module: main.name, file: *file, text: "" });
        }
        let units =
            imports.iter().chain([&main]).flat_map(|each| [each.implementation, each.interface]);
        let needed = vantage_specs::needed(units.flatten().map(|unit| unit.text));
        let library =
            self.library.iter().zip(needed).filter_map(|(unit, needed)| needed.then_some(*unit));
        panics::catch(|| frontend(&self.reader, &Vec::from_iter(library), &imports, main))
    }

    /// The code or the interface of the first module.
    pub fn main_file(&self, part: Part) -> Option<FileId> {
        let files = &self.modules.first()?.1;
        if part == Part::Interface { files.interface } else { files.implementation }
    }

    pub fn is_in_library(&self, file: FileId) -> bool {
        self.library.iter().any(|unit| unit.file == file)
    }

    /// Where the name at `offset` in a file of the first module is defined.
    pub fn definition(&self, file: FileId, offset: u32) -> Option<Span> {
        self.with_units(self.modules.first()?, |reader, library, imports, main| {
            let within = Unit { module: main.name, file, text: &self.sources[file].text };
            reader.definition(library, imports, main, within, offset)
        })?
    }

    pub fn compile(self, jobs: NonZeroUsize) -> Compilation {
        let frontend = match self.purpose {
            Purpose::Prove => Reader::compile_module,
            Purpose::Check => Reader::check_module,
            Purpose::Run => Reader::compile_module_code,
        };
        let outcomes =
            workers::map(jobs, &self.modules, |module| self.with_units(module, frontend));
        let Project { sources, modules, mut problems, .. } = self;
        let mut files = Vec::new();
        for ((file, _, imports), outcome) in modules.into_iter().zip(outcomes) {
            if let Some(compiled) = outcome {
                problems.extend(compiled.diagnostics.into_iter().map(Problem::from));
                let imports =
                    imports.iter().filter_map(|each| Some((each.name.clone(), each.id()?)));
                let imports = imports.collect();
                files.extend(compiled.program.map(|program| CompiledFile {
                    file,
                    program,
                    imports,
                }));
            } else {
                problems.push(panics::file_problem(&sources, file));
            }
        }
        // A fault in a module is met again by each module that uses it.
        let mut seen = std::collections::HashSet::new();
        problems.retain(|problem| seen.insert((problem.span(), problem.message.clone())));
        Compilation { sources, files, problems }
    }
}
