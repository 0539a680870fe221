//! From the paths on the command line to the files that they name.

use crate::{decode, problem::Problem};
use std::{
    collections::HashSet,
    fs, io,
    os::unix::fs::FileTypeExt,
    path::{Path, PathBuf},
};
use vantage_frontend::Unit;

/// Dune and opam keep copies of sources in these.
const SKIPPED_FOLDERS: [&str; 2] = ["_build", "_opam"];

/// A folder that has this file is searched only when it is named.
const IGNORE_MARK: &str = ".vantageignore";

/// The files in order of path, each once, and what could not be searched or must not be read.
pub fn find(paths: &[PathBuf]) -> (Vec<PathBuf>, Vec<Problem>) {
    let mut search = Search::default();
    for path in paths {
        if path.is_dir() {
            search.folder(path);
        } else {
            search.files.push(path.clone());
        }
    }
    let Search { mut files, mut problems, .. } = search;
    files.sort();
    let mut seen = HashSet::new();
    files.retain(|file| seen.insert(identity(file)));
    files.retain(|file| {
        // Either file of a module stands for both.
        let is_interface = file.extension().is_some_and(|extension| extension == "mli");
        let other = file.with_extension(if is_interface { "ml" } else { "mli" });
        let refused = refusal(file).or_else(|| other.is_file().then(|| refusal(&other))?);
        refused.map(|problem| problems.push(problem)).is_none()
    });
    (files, problems)
}

/// Why a file must not be read, if its entry shows that: it is too large, or may have no end.
pub fn refusal(file: &Path) -> Option<Problem> {
    let entry = file.metadata().ok()?;
    if entry.file_type().is_char_device() || entry.file_type().is_block_device() {
        return Some(Problem::io("read", file, &io::Error::other("it is a device")));
    }
    let is_large = entry.is_file() && entry.len() > Unit::MAX_BYTES as u64;
    is_large.then(|| decode::too_large(file.display().to_string()))
}

/// A link to a file is a module of its own, since it has other neighbours and may have another name.
pub fn identity(file: &Path) -> PathBuf {
    let folder = file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let real = folder.canonicalize().ok().zip(file.file_name());
    real.map_or_else(|| file.to_owned(), |(folder, name)| folder.join(name))
}

#[derive(Default)]
struct Search {
    files: Vec<PathBuf>,
    problems: Vec<Problem>,
    visited: HashSet<PathBuf>,
}

impl Search {
    fn folder(&mut self, folder: &Path) {
        if let Err(error) = self.try_folder(folder) {
            self.problems.push(Problem::io("read", folder, &error));
        }
    }

    fn try_folder(&mut self, folder: &Path) -> io::Result<()> {
        let real = folder.canonicalize()?;
        if !self.visited.insert(real.clone()) {
            return Ok(());
        }
        let mut names = fs::read_dir(folder)?
            .map(|entry| Ok(entry?.file_name()))
            .collect::<io::Result<Vec<_>>>()?;
        names.sort();
        for name in names.iter().filter(|name| !name.as_encoded_bytes().starts_with(b".")) {
            let path = folder.join(name);
            if path.is_dir() {
                let leads_back = path.canonicalize().is_ok_and(|target| real.starts_with(target));
                let is_skipped = SKIPPED_FOLDERS.iter().any(|skipped| name == skipped)
                    || path.join(IGNORE_MARK).exists();
                if !leads_back && !is_skipped {
                    self.folder(&path);
                }
            } else if is_source(&path) {
                self.files.push(path);
            }
        }
        Ok(())
    }
}

/// A broken link counts, so that it is reported. A pipe does not, since reading it could block.
fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "ml" || extension == "mli")
        && (path.is_file() || !path.exists())
}
