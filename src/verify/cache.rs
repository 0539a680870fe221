//! Verdicts that earlier runs proved, one file for each task. Any fault here is a miss.
//!
//! A file's name is a hash of all that its verdict depends on. It holds a hash of its name and its
//! contents, then the reports as JSON, with places named by their order in the task's fingerprint.

use super::Settings;
use nix::sys::signal::{SigSet, SigmaskHow, Signal};
use sha2::{Digest, Sha256};
use std::{
    env, fs,
    io::{self, Read, Write},
    path::{Path, PathBuf},
};
use vantage_vcgen::{Fingerprint, ItemReport, Statistics};

/// There are 256 folders, so the cache holds at most 65,536 verdicts.
const ENTRIES_IN_A_FOLDER: usize = 256;

const MAX_ENTRY_BYTES: u64 = 16 << 20;

pub struct Cache {
    folder: PathBuf,
    /// Has taken in the versions of Vantage and Z3.
    hasher: Sha256,
}

pub struct Entry {
    path: PathBuf,
    name: String,
    fingerprint: Fingerprint,
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn default_folder() -> Option<PathBuf> {
    let absolute = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let base = absolute("XDG_CACHE_HOME").or_else(|| Some(absolute("HOME")?.join(".cache")))?;
    Some(base.join("vantage"))
}

impl Cache {
    /// There is none if the run must really ask its queries.
    pub fn open(settings: &Settings) -> Option<Self> {
        if settings.no_cache || settings.seed.is_some() || settings.dump_smt.is_some() {
            return None;
        }
        let of_variable = env::var_os("VANTAGE_CACHE_DIR").filter(|folder| !folder.is_empty());
        let folder = settings.cache_dir.clone().or(of_variable.map(PathBuf::from));
        let versions = format!("{}\n{}\n", env!("SOURCE_HASH"), vantage_encoding::solver_version());
        Some(Cache {
            folder: folder.or_else(default_folder)?,
            hasher: Sha256::new_with_prefix(versions),
        })
    }

    pub fn entry(&self, fingerprint: Fingerprint) -> Entry {
        let name = hex(&self.hasher.clone().chain_update(&fingerprint.bytes).finalize());
        Entry { path: self.folder.join(&name[..2]).join(&name[2..]), name, fingerprint }
    }
}

impl Entry {
    fn seal(&self, contents: &str) -> String {
        hex(&Sha256::new_with_prefix(&self.name).chain_update(contents).finalize())
    }

    pub fn read(&self) -> Option<Vec<ItemReport>> {
        // Opening a pipe would block.
        let file = fs::File::open(Some(&self.path).filter(|path| path.is_file())?).ok()?;
        let mut text = String::new();
        file.take(MAX_ENTRY_BYTES).read_to_string(&mut text).ok()?;
        let (_, contents) =
            text.split_once('\n').filter(|(seal, rest)| *seal == self.seal(rest))?;
        let stored: Vec<ItemReport> = serde_json::from_str(contents).ok()?;
        stored.into_iter().map(|report| self.fingerprint.place(report)).collect()
    }

    /// A failure is never stored: its message quotes more of the program than its verdict depends on.
    pub fn write(&self, reports: &[ItemReport]) {
        let movable = |report: &ItemReport| {
            let report = ItemReport { statistics: Statistics::default(), ..report.clone() };
            self.fingerprint.unplace(Some(report).filter(super::stands)?)
        };
        let stored: Option<Vec<_>> = reports.iter().map(movable).collect();
        if let Some(contents) = stored.and_then(|stored| serde_json::to_string(&stored).ok()) {
            let _ =
                uninterrupted(|| self.replace(&format!("{}\n{contents}", self.seal(&contents))));
        }
    }

    fn replace(&self, text: &str) -> io::Result<()> {
        let folder = self.path.parent().unwrap_or(&self.path);
        fs::create_dir_all(folder)?;
        let mut draft = tempfile::NamedTempFile::new_in(folder)?;
        draft.write_all(text.as_bytes())?;
        draft.persist(&self.path)?;
        prune(folder, self.name.len() - 2)
    }
}

/// Removes the oldest entries, and no file that has another kind of name.
fn prune(folder: &Path, name_length: usize) -> io::Result<()> {
    let is_entry = |file: &fs::DirEntry| {
        let name = file.file_name();
        name.len() == name_length && name.as_encoded_bytes().iter().all(u8::is_ascii_hexdigit)
    };
    let mut entries: Vec<_> = fs::read_dir(folder)?.flatten().filter(is_entry).collect();
    if entries.len() > ENTRIES_IN_A_FOLDER {
        entries.sort_by_cached_key(|file| file.metadata().and_then(|it| it.modified()).ok());
        entries.truncate(ENTRIES_IN_A_FOLDER / 4);
        entries.iter().try_for_each(|file| fs::remove_file(file.path()))?;
    }
    Ok(())
}

/// Ctrl-C waits for `work`, so that it leaves no draft behind.
fn uninterrupted(work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    let before = SigSet::from_iter([Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP])
        .thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
    let outcome = work();
    before.thread_set_mask()?;
    outcome
}
