//! `vantage explain`: what each code means. tests/explain.rs runs the programs of `codes.md`.

use clap::{
    Arg, Command,
    builder::{PossibleValue, TypedValueParser},
    error::ErrorKind,
};
use std::ffi::OsStr;

/// A section for each code. Its first line is a summary, and its first paragraph has no program.
const CODES: &str = include_str!("codes.md");

/// From 0 to 1. A code that is less like the word is not worth suggesting.
const LEAST_LIKENESS: f64 = 0.7;

#[derive(Clone, Copy, Debug)]
pub struct Explanation {
    pub code: &'static str,
    /// In Markdown.
    pub text: &'static str,
}

pub fn all() -> impl Iterator<Item = Explanation> {
    let sections = CODES.split("\n## ").skip(1).filter_map(|section| section.split_once('\n'));
    sections.map(|(code, text)| Explanation { code: code.trim(), text: text.trim() })
}

pub fn list() -> String {
    let width = all().map(|each| each.code.len()).max().unwrap_or_default();
    all().map(|each| format!("{:width$}  {}\n", each.code, each.summary())).collect()
}

impl Explanation {
    pub fn summary(self) -> &'static str {
        self.text.lines().next().unwrap_or_default()
    }

    pub fn description(self) -> String {
        self.text.lines().take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
    }

    pub fn page(self) -> String {
        format!("# {}\n\n{}\n", self.code, self.text)
    }
}

/// Reads a code on the command line, and offers the codes to a shell's completion.
#[derive(Clone)]
pub struct CodeParser;

impl TypedValueParser for CodeParser {
    type Value = Explanation;

    fn parse_ref(
        &self,
        command: &Command,
        _: Option<&Arg>,
        word: &OsStr,
    ) -> Result<Explanation, clap::Error> {
        let word = word.to_string_lossy();
        all().find(|each| each.code == word).ok_or_else(|| {
            let guess =
                nearest(&word.to_lowercase()).map(|code| format!("did you mean `{code}`? "));
            let tip = format!("{}`vantage explain` lists the codes", guess.unwrap_or_default());
            let message = format!("there is no code `{word}`\n\n  tip: {tip}");
            command.clone().error(ErrorKind::InvalidValue, message)
        })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(all().map(|each| PossibleValue::new(each.code))))
    }
}

/// The code that is most like `word`, as a whole or in one of its parts.
fn nearest(word: &str) -> Option<&'static str> {
    let likeness = |code: &str| match strsim::jaro_winkler(word, code) {
        likeness if code.split('-').any(|part| part == word) => likeness + 1.0,
        likeness => likeness,
    };
    let scored = all().map(|each| (likeness(each.code), each.code));
    let (best, code) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (best >= LEAST_LIKENESS).then_some(code)
}
