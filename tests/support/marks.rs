//! Comments that say which errors a program must get.
//!
//! A mark goes on the line where the error's primary span starts:
//!
//! ```text
//! !data (* error: not-seen *)
//! a.(i / j) (* error: division, bounds *)
//! assert (x > 0) (* error: assertion "x = 0" *)
//! ```
//!
//! The message, a label or a note must contain the quoted text. An error that has no place, such
//! as `nothing-to-verify`, may be marked on any line.

use super::report::{Diagnostic, Report, Verdict};

#[derive(Debug)]
pub struct Mark<'a> {
    /// Absent where there is only one.
    file: Option<&'a str>,
    line: usize,
    code: &'a str,
    text: Option<&'a str>,
}

pub fn parse(source: &str) -> Vec<Mark<'_>> {
    let mut marks = Vec::new();
    for (line, content) in (1..).zip(source.lines()) {
        for comment in content.split("(* error:").skip(1) {
            parse_comment(line, comment, &mut marks)
                .unwrap_or_else(|| panic!("line {line} has a malformed mark: {content}"));
        }
    }
    marks
}

pub fn parse_file<'a>(name: &'a str, source: &'a str) -> Vec<Mark<'a>> {
    parse(source).into_iter().map(|mark| Mark { file: Some(name), ..mark }).collect()
}

fn parse_comment<'a>(line: usize, mut rest: &'a str, marks: &mut Vec<Mark<'a>>) -> Option<()> {
    loop {
        rest = rest.trim_start();
        let length = rest.find(|c: char| !c.is_ascii_lowercase() && c != '-').filter(|&n| n > 0)?;
        let (code, after_code) = rest.split_at(length);
        let (text, after_mark) = match after_code.trim_start().strip_prefix('"') {
            Some(quoted) => quoted.split_once('"').map(|(text, after)| (Some(text), after))?,
            None => (None, after_code),
        };
        marks.push(Mark { file: None, line, code, text });
        match after_mark.trim_start().strip_prefix(',') {
            Some(next) => rest = next,
            None => return after_mark.trim_start().starts_with("*)").then_some(()),
        }
    }
}

pub fn verdict(marks: &[Mark]) -> Verdict {
    Verdict::implied_by(marks.iter().map(|mark| mark.code))
}

/// The report has the marked errors and no others, and the statuses that follow from them.
pub fn assert_met(marks: &[Mark], report: &Report) {
    let missing = marks
        .iter()
        .filter(|mark| !report.errors().any(|error| mark.is_met_by(error)))
        .map(|Mark { file, line, code, text }| {
            let text = text.map(|text| format!(" that mentions {text:?}")).unwrap_or_default();
            format!("missing: {}:{line}: {code}{text}\n", file.unwrap_or("line"))
        });
    let unexpected = report
        .errors()
        .filter(|error| !marks.iter().any(|mark| mark.allows(error)))
        .map(|error| format!("unexpected: {error}"));
    let faults: String = missing.chain(unexpected).collect();
    assert!(faults.is_empty(), "{faults}\nthe whole report:\n{report}");
    report.assert_verdict(verdict(marks));
    report.assert_items_agree_with_errors();
}

impl Mark<'_> {
    fn allows(&self, error: &Diagnostic) -> bool {
        error.code == self.code
            && self.file.is_none_or(|file| error.file.as_deref() == Some(file))
            && error.line().is_none_or(|line| line == self.line)
    }

    fn is_met_by(&self, error: &Diagnostic) -> bool {
        self.allows(error) && self.text.is_none_or(|text| error.mentions(text))
    }
}
