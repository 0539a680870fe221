//! Finds the files of each module that a file uses, and puts the modules in order.

use crate::{
    decode,
    editor::Disk,
    inputs,
    problem::{Kind, Place, Problem},
    sources::Sources,
};
use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};
use vantage_frontend::{
    Module, Part, Reader, Unit,
    diagnostic::{Code, Diagnostic},
    span::{FileId, Span},
};

/// How a command reads the modules that a file uses.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// By their interfaces, where they have one, and with their annotations.
    Prove,
    /// In the same way, to be typed and no more.
    Check,
    /// By their code.
    Run,
}

#[derive(Clone)]
pub struct Files {
    pub name: String,
    folder: PathBuf,
    pub implementation: Option<FileId>,
    pub interface: Option<FileId>,
}

pub struct Loader<'a> {
    pub sources: &'a mut Sources,
    pub disk: &'a Disk,
    pub reader: &'a Reader,
    pub include: &'a [PathBuf],
    pub purpose: Purpose,
    /// By the identity of the `.ml` file, whether it exists or not.
    pub loaded: HashMap<PathBuf, Files>,
}

type Loaded<T> = Result<T, Box<Problem>>;

impl Files {
    pub fn id(&self) -> Option<FileId> {
        self.implementation.or(self.interface)
    }

    pub fn module<'a>(&'a self, sources: &'a Sources) -> Module<'a> {
        let unit = |file: FileId| Unit { module: &self.name, file, text: &sources[file].text };
        Module {
            name: &self.name,
            implementation: self.implementation.map(unit),
            interface: self.interface.map(unit),
        }
    }
}

impl Loader<'_> {
    /// The module that `path` is a file of.
    pub fn load(&mut self, path: &Path) -> Loaded<Files> {
        let is_interface = path.extension().is_some_and(|extension| extension == "mli");
        let code = if is_interface { path.with_extension("ml") } else { path.to_owned() };
        let folder = path.parent().unwrap_or(path).to_owned();
        let key = inputs::identity(&code);
        if let Some(known) = self.loaded.get(&key) {
            return Ok(known.clone());
        }
        let (signature, has_code) =
            (code.with_extension("mli"), !is_interface || self.disk.has(&code));
        let files = Files {
            name: module_name(path),
            folder,
            implementation: has_code.then(|| self.read(&code)).transpose()?,
            interface: (is_interface || self.disk.has(&signature))
                .then(|| self.read(&signature))
                .transpose()?,
        };
        self.loaded.insert(key, files.clone());
        Ok(files)
    }

    fn read(&mut self, path: &Path) -> Loaded<FileId> {
        let bytes = self.disk.read(path).map_err(|error| Problem::io("read", path, &error))?;
        decode::add_source(self.sources, path.display().to_string(), bytes)
    }

    /// The modules that `main` needs, each after those that it needs itself.
    pub fn imports(&mut self, main: &Files) -> Loaded<Vec<Files>> {
        // A cycle through code that an interface hides is a cycle all the same.
        let mut order = Vec::new();
        self.visit(main, true, &mut Vec::new(), &mut order)?;
        order.pop();
        if self.purpose != Purpose::Run && order.iter().any(|used| used.interface.is_some()) {
            order.clear();
            self.visit(main, false, &mut Vec::new(), &mut order)?;
            order.pop();
        }
        for (index, module) in order.iter().enumerate() {
            if order[..index].iter().chain([main]).any(|other| other.name == module.name) {
                let place = main
                    .id()
                    .map_or(Place::Nowhere, |file| Place::Path(self.sources[file].name.clone()));
                let message = format!("two different modules named `{}` are needed", module.name);
                return Err(Problem::error(Kind::Check(Code::Type), place, message).into());
            }
        }
        Ok(order)
    }

    /// `path` is the modules being visited, each with its mention of the next.
    fn visit(
        &mut self,
        files: &Files,
        all_code: bool,
        path: &mut Vec<(Files, Span)>,
        order: &mut Vec<Files>,
    ) -> Loaded<()> {
        if order.iter().any(|done| done.id() == files.id()) {
            return Ok(());
        }
        if let Some(start) = path.iter().position(|(outer, _)| outer.id() == files.id()) {
            return Err(cycle(&path[start..]).into());
        }
        let Module { implementation, interface, .. } = files.module(self.sources);
        let code = implementation.filter(|_| all_code || path.is_empty() || interface.is_none());
        let parts = [(interface, Part::Interface), (code, Part::Implementation)].into_iter();
        let annotations = self.purpose != Purpose::Run;
        let used: Vec<_> = parts
            .flat_map(|(unit, part)| {
                unit.map_or(Vec::new(), |unit| self.reader.dependencies(unit, part, annotations))
            })
            .collect();
        let mut not_found = Vec::new();
        for (name, span) in
            used.into_iter().filter(|(name, _)| *name != files.name && name != "Stdlib")
        {
            if let Some(file) = self.find(&name, &files.folder) {
                let import = self.load(&file)?;
                path.push((files.clone(), span));
                self.visit(&import, all_code, path, order)?;
                path.pop();
            } else {
                not_found.push((name, span));
            }
        }
        // Its text would mean one thing in its own proof, and another in its client's.
        let is_taken = |name: &String| order.iter().any(|earlier| earlier.name == *name);
        if let Some((name, span)) = not_found.into_iter().find(|(name, _)| is_taken(name)) {
            let message =
                format!("`{name}` is not the same module here as in the files that use this one");
            let error = Diagnostic::error(Code::Type, span, message)
                .note("rename one of the two, or give the folder of the other with `-I`");
            return Err(Problem::from(error).into());
        }
        order.push(files.clone());
        Ok(())
    }

    fn find(&self, module: &str, folder: &Path) -> Option<PathBuf> {
        let lower = module.get(..1)?.to_ascii_lowercase() + &module[1..];
        let names = [&*lower, module]
            .map(|stem| ["ml", "mli"].map(|extension| format!("{stem}.{extension}")));
        let folders = [folder].into_iter().chain(self.include.iter().map(PathBuf::as_path));
        folders
            .flat_map(|folder| names.iter().flatten().map(|name| folder.join(name)))
            .find(|file| self.disk.has(file))
    }
}

fn cycle(path: &[(Files, Span)]) -> Problem {
    let names: Vec<_> =
        path.iter().chain(&path[..1]).map(|(files, _)| format!("`{}`", files.name)).collect();
    let first = Diagnostic::error(
        Code::Type,
        path[0].1,
        format!("these modules form a cycle: {}", names.join(" uses ")),
    );
    path[1..]
        .iter()
        .fold(first, |all, (files, span)| {
            all.related(*span, format!("`{}` uses it here", files.name))
        })
        .into()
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
