//! What the suites share. A test fails by panicking.

pub mod marks;
pub mod ocaml;
pub mod report;
pub mod vantage;

use libtest_mimic::Trial;
use std::{
    fs,
    path::{Path, PathBuf},
};
use tempfile::TempDir;

pub fn test(name: String, body: impl FnOnce() + Send + 'static) -> Trial {
    Trial::test(name, || {
        body();
        Ok(())
    })
}

/// A test for each function, under its own name.
macro_rules! named {
    ($suite:literal: $($test:ident),* $(,)?) => {
        vec![$($crate::support::test(format!("{}::{}", $suite, stringify!($test)), $test)),*]
    };
}
pub(crate) use named;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Reads a file, given by its path from the root of the repository.
pub fn read(path: impl AsRef<Path>) -> String {
    let path = path.as_ref();
    fs::read_to_string(root().join(path))
        .unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()))
}

/// The files under `folder` that have `extension`, in order, as paths from the root. Like the binary,
/// it skips a subfolder that has a `.vantageignore`.
pub fn files(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let folder = folder.as_ref();
    let mut found = Vec::new();
    for entry in fs::read_dir(root().join(folder)).into_iter().flatten() {
        let path = folder.join(entry.unwrap().file_name());
        if root().join(&path).is_dir() {
            if !root().join(&path).join(".vantageignore").exists() {
                found.extend(files(&path, extension));
            }
        } else if path.extension().is_some_and(|actual| actual == extension) {
            found.push(path);
        }
    }
    found.sort();
    found
}

/// A test for each file of a suite. A suite with no files has one test, which fails.
pub fn test_each(suite: &str, folder: &str, body: fn(&Path)) -> Vec<Trial> {
    let paths = files(folder, "ml");
    if paths.is_empty() {
        let complaint = format!("there is no .ml file in {folder}");
        return vec![Trial::test(format!("{suite}::exist"), || Err(complaint.into()))];
    }
    let trial = |path: PathBuf| {
        let name = path.strip_prefix(folder).unwrap().with_extension("");
        test(format!("{suite}::{}", name.display()), move || body(&path))
    };
    paths.into_iter().map(trial).collect()
}

/// A temporary folder that holds the given files.
pub fn folder_with(files: &[(&str, impl AsRef<[u8]>)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}
