//! `vantage state`, and the text that a hover shows too.

use super::Disk;
use super::job::{Request, default_settings};
use crate::{
    arguments,
    compile::Compilation,
    output::{self, Format},
    panics,
    problem::{Kind, Place, Problem},
    report::Report,
    sources::Sources,
};
use std::{num::NonZeroUsize, path::PathBuf, process::ExitCode};
use vantage_frontend::{Unit, span::FileId};
use vantage_vcgen::{Cursor, Finding, Moment, NoState, Snapshot};

/// How much of a step's first line is quoted.
const MAX_QUOTED: usize = 60;

/// How many of the paths that reach a step are shown.
const MAX_PATHS: usize = 4;

#[derive(Clone, Debug)]
pub struct Point {
    path: PathBuf,
    line: NonZeroUsize,
    column: Option<NonZeroUsize>,
}

impl Point {
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        fn split(text: &str) -> Option<(&str, NonZeroUsize)> {
            let (rest, number) = text.rsplit_once(':')?;
            Some((rest, number.parse().ok()?))
        }
        let (rest, last) =
            split(text).ok_or("expected a file and a line from 1, such as `queue.ml:12`")?;
        Ok(match split(rest) {
            Some((path, line)) => Point { path: path.into(), line, column: Some(last) },
            None => Point { path: rest.into(), line: last, column: None },
        })
    }

    fn offset_in(&self, text: &str) -> Result<usize, String> {
        let (path, number) = (self.path.display(), self.line.get());
        let body = &text[Unit::start_of(text)..];
        let lines = Vec::from_iter(body.split_inclusive('\n'));
        let line = lines.get(number - 1).map(|line| line.trim_end_matches(['\r', '\n']));
        let line =
            line.ok_or_else(|| format!("`{path}` has no line {number}: it has {}", lines.len()))?;
        let start = text.len() - lines[number - 1..].iter().map(|line| line.len()).sum::<usize>();
        let Some(column) = self.column else {
            return Ok(start + line.len() - line.trim_start().len());
        };
        let mut columns = line.char_indices().map(|(index, _)| index).chain([line.len()]);
        let index = columns.nth(column.get() - 1);
        Ok(start
            + index.ok_or_else(|| format!("line {number} of `{path}` has no column {column}"))?)
    }
}

pub enum Answer {
    Text(String),
    /// The place is in no function, lemma or effect.
    Outside,
}

pub fn run(point: &Point, include: &[PathBuf]) -> ExitCode {
    let format = arguments::format_asked_for(&Vec::from_iter(std::env::args_os()));
    if matches!(format, Format::Json | Format::Sarif) {
        return output::print(&usage("`state` prints only text".to_owned()), format);
    }
    let crash = || Report::refusal(panics::problem(Place::Nowhere, "this state")).into();
    match super::deeply(|| describe(point, include)).unwrap_or_else(|| Err(crash())) {
        Ok(text) => output::print_text(text),
        Err(report) => output::print(&report, format),
    }
}

fn usage(message: String) -> Report {
    Report::refusal(Problem::error(Kind::Usage, Place::Nowhere, message))
}

fn describe(point: &Point, include: &[PathBuf]) -> Result<String, Box<Report>> {
    if point.path.is_dir() {
        return Err(usage(format!("`{}` is a folder", point.path.display())).into());
    }
    let request = Request { disk: Disk::default(), path: &point.path, include, documents: &[] };
    let (project, file) = request.load();
    let compilation = project.compile(NonZeroUsize::MIN);
    let mut answer = None;
    if let Some(file) = file {
        let offset = point.offset_in(&compilation.sources[file].text).map_err(usage)?;
        answer = at(&compilation, file, offset);
    }
    match answer {
        Some(Answer::Text(text)) => Ok(text),
        Some(Answer::Outside) => Ok(format!(
            "No proof reaches line {}: it is in the body of no function, lemma or effect.\n",
            point.line
        )),
        None => {
            let Compilation { sources, problems, .. } = compilation;
            Err(Report { sources, problems, ..Report::default() }.into())
        }
    }
}

/// `None` if the module is bad input.
pub fn at(compilation: &Compilation, file: FileId, offset: usize) -> Option<Answer> {
    let (program, sources) = (&compilation.files.first()?.program, &compilation.sources);
    let text = &sources[file].text;
    let start = text[..offset].rfind('\n').map_or(0, |index| index + 1);
    let end = text[offset..].find('\n').map_or(text.len(), |index| offset + index);
    let cursor = Cursor { file, offset: offset as u32, line: start as u32..end as u32 };
    Some(Answer::Text(
        match vantage_vcgen::state_at(program, &cursor, &default_settings().options()) {
            Ok(finding) => finding_text(&finding, sources),
            Err(NoState::OutsideProofs) => return Some(Answer::Outside),
            Err(NoState::NoContract(name)) => {
                format!("`{name}` has no contract, so it has no proof of its own.\n")
            }
            Err(NoState::Trusted(name)) => format!("`{name}` is trusted, so it has no proof.\n"),
        },
    ))
}

fn finding_text(finding: &Finding, sources: &Sources) -> String {
    let Finding { item, moment, step, snapshots, has_errors } = finding;
    let written = &sources[step.file].text[sources.range(*step)];
    let first = written.lines().next().unwrap_or_default();
    let mut quoted = String::from_iter(first.chars().take(MAX_QUOTED));
    if quoted.len() < written.len() {
        quoted += " ...";
    }
    let place = format!("`{quoted}` (line {})", sources.start(*step).line);
    let moment = if *moment == Moment::Before { "before" } else { "after" };
    if snapshots.is_empty() {
        let reason =
            if *has_errors { "it fails, and may stop earlier" } else { "no path leads there" };
        return format!(
            "The proof of `{item}` does not reach the point {moment} {place}: {reason}.\n"
        );
    }
    let mut text = format!("In `{item}`, {moment} {place}\n");
    for (snapshot, number) in snapshots.iter().take(MAX_PATHS).zip(1..) {
        if snapshots.len() > 1 {
            text += &format!("\nPath {number} of {}\n", snapshots.len());
        }
        text += &snapshot_text(snapshot);
    }
    if *has_errors {
        text += "This proof has errors. After one, it goes on as if the goal held.\n";
    }
    text
}

fn snapshot_text(snapshot: &Snapshot) -> String {
    let Snapshot { owned, seen, unseen, open, committed, facts, omitted } = snapshot;
    let list = |title: &str, entries: &[String]| match entries {
        [] => format!("{title}: none\n"),
        _ => format!("{title}:\n  {}\n", entries.join("\n  ")),
    };
    let row = |title: &str, entries: &[String]| match entries {
        [] => format!("{title}: none\n"),
        _ => format!("{title}: {}\n", entries.join(", ")),
    };
    let mut text = list("Owned", owned) + &row("Seen", seen);
    if !unseen.is_empty() {
        text += &row("Not known to be seen", unseen);
    }
    text += &row("Open invariants", open);
    text += &match committed.as_deref() {
        None => String::new(),
        Some("true") => "Committed: yes\n".to_owned(),
        Some("false") => "Committed: no\n".to_owned(),
        Some(condition) => format!("Committed: if {condition}\n"),
    };
    let more = (*omitted > 0).then(|| format!("({omitted} more, too long or too old to show)"));
    text + &list("Facts", &Vec::from_iter(facts.iter().cloned().chain(more)))
}
