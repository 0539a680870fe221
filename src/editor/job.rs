//! One piece of the server's work, in a process of its own. It reads a [`Job`] from standard input,
//! and writes a [`Reply`] on each line of standard output.

use super::diagnostics::Places;
use super::marks::Mark;
use super::{Disk, definition, state};
use crate::{
    compile::{self, Project},
    modules::Purpose,
    verify::{self, Settings},
};
use clap::Parser;
use lsp_types::{Diagnostic, Hover, HoverContents, MarkupContent, MarkupKind, Position, Uri};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::{
    collections::BTreeSet,
    io::{self, Write},
    num::NonZeroUsize,
    path::{Path, PathBuf},
    process::ExitCode,
};
use vantage_frontend::{Part, span::FileId};

#[derive(Serialize, Deserialize)]
pub struct Job {
    pub task: Task,
    pub path: PathBuf,
    pub documents: Vec<Document>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Task {
    /// Of the module that the file belongs to.
    Check,
    Hover(Position),
    Definition(Position),
}

/// A file that is open in the editor.
#[derive(Clone, Serialize, Deserialize)]
pub struct Document {
    pub uri: Uri,
    pub path: PathBuf,
    pub version: i32,
    pub text: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// The files on which the check depends, missing ones too.
    Inputs(BTreeSet<PathBuf>),
    Item(Findings),
    /// All findings, and the status of the JSON report.
    Checked(Findings, String),
    Answer(Value),
}

#[derive(Default, Serialize, Deserialize)]
pub struct Findings {
    /// Each with its file, if it has one.
    pub diagnostics: Vec<(Option<Uri>, Diagnostic)>,
    pub marks: Vec<Mark>,
}

pub fn run(include: &[PathBuf]) -> ExitCode {
    #[cfg(target_os = "linux")]
    let _ = nix::sys::prctl::set_pdeathsig(nix::sys::signal::Signal::SIGKILL);
    let Ok(Job { task, path, documents }) = serde_json::from_reader(io::stdin().lock()) else {
        eprintln!("error[usage]: only `vantage lsp` runs this command");
        return ExitCode::from(2);
    };
    let mut disk = Disk::default();
    documents.iter().for_each(|document| disk.overlay(&document.path, document.text.clone()));
    let request = Request { disk, path: &path, include, documents: &documents };
    send(&match task {
        Task::Check => request.check(),
        Task::Hover(position) => Reply::Answer(json!(request.hover(position))),
        Task::Definition(position) => Reply::Answer(json!(definition::find(&request, position))),
    });
    ExitCode::SUCCESS
}

fn send(reply: &Reply) {
    let line = serde_json::to_string(reply).map_err(io::Error::from);
    if line.and_then(|line| writeln!(io::stdout(), "{line}")).is_err() {
        std::process::exit(1);
    }
}

#[derive(Clone)]
pub struct Request<'a> {
    pub disk: Disk,
    pub path: &'a Path,
    pub include: &'a [PathBuf],
    pub documents: &'a [Document],
}

impl Request<'_> {
    /// Also answers with the file that was asked about, if its module could be read.
    pub fn load(&self) -> (Project, Option<FileId>) {
        let (paths, jobs) = ([self.path.to_owned()], NonZeroUsize::MIN);
        let project = compile::load(&self.disk, &paths, self.include, jobs, Purpose::Prove);
        let is_interface = self.path.extension().is_some_and(|extension| extension == "mli");
        let file =
            project.main_file(if is_interface { Part::Interface } else { Part::Implementation });
        (project, file)
    }

    fn check(&self) -> Reply {
        let (project, _) = self.load();
        send(&Reply::Inputs(self.disk.consulted()));
        let (compilation, settings) = (project.compile(NonZeroUsize::MIN), default_settings());
        let report = verify::prove(compilation, &settings, &mut |sources, item, problems| {
            let places = Places { sources, documents: self.documents };
            send(&Reply::Item(places.findings(std::slice::from_ref(item), problems)));
        });
        let places = Places { sources: &report.sources, documents: self.documents };
        let findings = places.findings(&report.items, &report.problems);
        Reply::Checked(findings, report.verdict().name().to_owned())
    }

    fn hover(&self, position: Position) -> Option<Hover> {
        let (project, file) = self.load();
        let (compilation, file) = (project.compile(NonZeroUsize::MIN), file?);
        let places = Places { sources: &compilation.sources, documents: self.documents };
        let text = match state::at(&compilation, file, places.offset(file, position)?) {
            Some(state::Answer::Outside) => return None,
            Some(state::Answer::Text(text)) => text,
            None => "There is no proof state until the module's errors are mended.\n".to_owned(),
        };
        let contents =
            MarkupContent { kind: MarkupKind::Markdown, value: format!("```\n{text}```") };
        Some(Hover { contents: HoverContents::Markup(contents), range: None })
    }
}

pub fn default_settings() -> Settings {
    Settings::parse_from(["vantage"])
}
