//! The open files, and the check of each module that has one.
//!
//! A check belongs to the texts that it started from. A change to any of its inputs replaces it
//! whole, so no finding outlives its text.

use super::diagnostics::{displaced, plain};
use super::job::{Document, Findings, Job, Reply, Task};
use super::marks::Mark;
use super::process::{JobId, Launcher, Process};
use super::uri;
use crate::inputs::identity;
use lsp_types::{Diagnostic, Location, Uri};
use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};
use vantage_frontend::diagnostic::Code;

/// How long typing must pause before a check starts.
pub const PAUSE: Duration = Duration::from_millis(100);

/// How long a check may run before it shows what it has so far.
const PATIENCE: Duration = Duration::from_millis(500);

/// Each uses every core.
const MAX_RUNNING: usize = 2;

#[derive(Default)]
pub struct Checks {
    /// By identity.
    documents: BTreeMap<PathBuf, Document>,
    /// By the identity of the `.ml` file.
    modules: BTreeMap<PathBuf, Check>,
}

struct Check {
    stage: Stage,
    /// Unknown until the job has read them.
    inputs: Option<BTreeSet<PathBuf>>,
    findings: Findings,
    /// When to show the findings, if the editor lacks some.
    due: Option<Instant>,
}

enum Stage {
    Waiting(Instant),
    Running(Process),
    /// With the status of the report.
    Done(String),
}

/// What to tell the editor of one file.
pub struct News {
    pub uri: Uri,
    pub version: i32,
    pub diagnostics: Vec<Diagnostic>,
    /// Present once the check has ended.
    pub status: Option<String>,
}

pub fn key(uri: &Uri) -> Option<PathBuf> {
    uri::to_path(uri).map(|path| identity(&path))
}

fn module_of(file: &Path) -> PathBuf {
    file.with_extension("ml")
}

impl Check {
    fn starting(at: Instant) -> Self {
        Check { stage: Stage::Waiting(at), inputs: None, findings: Findings::default(), due: None }
    }

    fn end(&mut self, findings: Findings, status: String) {
        (self.stage, self.findings) = (Stage::Done(status), findings);
        self.due = Some(Instant::now());
    }

    fn abandon(&mut self, reason: &str) {
        let mut findings = std::mem::take(&mut self.findings);
        let message = format!("Vantage could not check this file: {reason}");
        findings.diagnostics.push((None, plain(Code::Internal.name(), message)));
        self.end(findings, "invalid".to_owned());
    }
}

impl Checks {
    pub fn document(&self, uri: &Uri) -> Option<&Document> {
        self.documents.get(&key(uri)?)
    }

    pub fn job(&self, task: Task, path: &Path) -> Job {
        Job { task, path: path.to_owned(), documents: self.documents.values().cloned().collect() }
    }

    pub fn put(&mut self, document: Document, delay: Duration) {
        let file = identity(&document.path);
        self.documents.insert(file.clone(), document);
        self.touch(&file, delay);
    }

    pub fn close(&mut self, file: &Path) {
        self.documents.remove(file);
        self.touch(file, Duration::ZERO);
    }

    /// Starts again each check that the file may affect, and its own first.
    pub fn touch(&mut self, file: &Path, delay: Duration) {
        let (own, at) = (module_of(file), Instant::now() + delay);
        for check in self.modules.values_mut() {
            if check.inputs.as_ref().is_none_or(|inputs| inputs.contains(file)) {
                *check = Check::starting(at + Duration::from_millis(1));
            }
        }
        self.modules.remove(&own);
        if self.documents.keys().any(|open| module_of(open) == own) {
            self.modules.insert(own, Check::starting(at));
        }
    }

    /// `None` is the end of the job's process.
    pub fn hear(&mut self, id: JobId, reply: Option<Reply>) {
        let is_its = |check: &&mut Check| matches!(&check.stage, Stage::Running(it) if it.id == id);
        let Some(check) = self.modules.values_mut().find(is_its) else { return };
        match reply {
            Some(Reply::Inputs(inputs)) => check.inputs = Some(inputs),
            Some(Reply::Item(Findings { diagnostics, marks })) => {
                check.findings.diagnostics.extend(diagnostics);
                check.findings.marks.extend(marks);
                check.due.get_or_insert(Instant::now() + PATIENCE);
            }
            Some(Reply::Checked(findings, status)) => check.end(findings, status),
            Some(Reply::Answer(_)) | None => check.abandon("its process ended early"),
        }
    }

    /// The module whose turn is next, if there is room for it.
    fn next_waiting(&self) -> Option<(Instant, &PathBuf)> {
        let running = self.modules.values().filter(|it| matches!(it.stage, Stage::Running(_)));
        let waiting = self.modules.iter().filter_map(|(module, check)| match check.stage {
            Stage::Waiting(at) => Some((at, module)),
            _ => None,
        });
        waiting.min().filter(|_| running.count() < MAX_RUNNING)
    }

    /// When [`Self::advance`] next has something to do.
    pub fn deadline(&self) -> Option<Instant> {
        let due = self.modules.values().filter_map(|check| check.due);
        due.chain(self.next_waiting().map(|next| next.0)).min()
    }

    pub fn advance(&mut self, launcher: &mut Launcher) -> Vec<News> {
        let now = Instant::now();
        while let Some((_, module)) = self.next_waiting().filter(|next| next.0 <= now) {
            let module = module.clone();
            let path = self.open_in(&module).next().map_or(&module, |document| &document.path);
            let started = launcher.start(&self.job(Task::Check, path));
            self.modules.entry(module).and_modify(|check| match started {
                Ok(process) => check.stage = Stage::Running(process),
                Err(error) => check.abandon(&error.to_string()),
            });
        }
        let mut due = Vec::new();
        for (module, check) in &mut self.modules {
            due.extend(check.due.take_if(|due| *due <= now).map(|_| module.clone()));
        }
        let files = due.iter().flat_map(|module| self.open_in(module).map(move |it| (module, it)));
        files.map(|(module, document)| self.news(module, document)).collect()
    }

    fn open_in(&self, module: &Path) -> impl Iterator<Item = &Document> {
        let files = [module.to_owned(), module.with_extension("mli")];
        files.into_iter().filter_map(|file| self.documents.get(&file))
    }

    /// A problem that is in no open file of the module is shown at the start of those that are.
    fn news(&self, module: &Path, document: &Document) -> News {
        let Check { findings, stage, .. } = &self.modules[module];
        let diagnostics = findings.diagnostics.iter().filter_map(|(uri, found)| match uri {
            Some(uri) if self.open_in(module).any(|open| open.uri == *uri) => {
                (*uri == document.uri).then(|| found.clone())
            }
            Some(uri) => Some(displaced(uri, found.clone())),
            None => Some(found.clone()),
        });
        News {
            uri: document.uri.clone(),
            version: document.version,
            diagnostics: diagnostics.collect(),
            status: if let Stage::Done(status) = stage { Some(status.clone()) } else { None },
        }
    }

    fn check_of(&self, uri: &Uri) -> Option<&Check> {
        self.modules.get(&module_of(&key(uri)?))
    }

    pub fn is_checking(&self, uri: &Uri) -> bool {
        self.check_of(uri).is_some_and(|check| !matches!(check.stage, Stage::Done(_)))
    }

    /// The first is for the whole file, and says how far its check is.
    pub fn marks(&self, uri: &Uri) -> Vec<Mark> {
        let Some((check, document)) = self.check_of(uri).zip(self.document(uri)) else {
            return Vec::new();
        };
        let status = if let Stage::Done(status) = &check.stage { status } else { "checking" };
        let location = Location { uri: document.uri.clone(), range: Default::default() };
        let own = check.findings.marks.iter().filter(|mark| mark.location.uri == document.uri);
        let heading = Mark { location, title: format!("vantage: {status}") };
        [heading].into_iter().chain(own.cloned()).collect()
    }
}
