//! Broken twins: edits that make an example wrong, and the errors that they must bring.
//!
//! tests/twins/NAME.toml holds the twins of examples/NAME.ml, one table each:
//!
//! ```toml
//! [release_keeps_the_resource]
//! why = "The next holder would get a resource that was never given back."
//! edits = [{ replace = "requires lock l ?p ** p", with = "requires lock l ?p" }]
//! errors = [{ item = "release", code = "invariant", line = "Atomic.set l false" }]
//! ```
//!
//! Edits apply in order, and each `replace` must occur exactly once. `line` is text in the line at
//! which the error starts; `item` is left out for an error that belongs to none. There may be no
//! other error, and OCaml must still accept the twin. `explore = "data-race"` says that the example's
//! client then has that fault. Without it, the client must explore clean.

use crate::support::{
    self, ocaml,
    report::{Diagnostic, Verdict},
    vantage,
};
use libtest_mimic::Trial;
use serde::Deserialize;
use std::{collections::BTreeMap, path::Path};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Twin {
    why: String,
    explore: Option<String>,
    edits: Vec<Edit>,
    errors: Vec<Expected>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Edit {
    replace: String,
    with: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Expected {
    item: Option<String>,
    code: String,
    line: String,
}

pub fn tests() -> Vec<Trial> {
    let mut tests = support::test_each("twins::at_least_two", "examples", has_two_twins);
    for path in support::files("tests/twins", "toml") {
        let example = path.file_stem().unwrap().to_str().unwrap();
        match load(&path) {
            Ok(twins) => tests.extend(twins.into_iter().map(|(name, twin)| {
                let file = format!("{example}.ml");
                support::test(format!("twins::{example}::{name}"), move || twin.check(&file))
            })),
            Err(error) => {
                tests.push(Trial::test(format!("twins::{example}"), || Err(error.into())))
            }
        }
    }
    tests
}

fn load(path: &Path) -> Result<BTreeMap<String, Twin>, toml::de::Error> {
    toml::from_str(&support::read(path))
}

fn has_two_twins(example: &Path) {
    let path = Path::new("tests/twins").join(example.file_name().unwrap()).with_extension("toml");
    assert!(load(&path).unwrap().len() >= 2, "{} has fewer than two twins", path.display());
}

impl Twin {
    fn check(&self, file: &str) {
        assert!(!self.errors.is_empty(), "a twin must expect an error");
        let source = self.edits.iter().fold(support::read(format!("examples/{file}")), Edit::apply);
        ocaml::assert_compiles(&source);
        let folder = support::folder_with(&[(file, &source)]);
        let search = vantage::explore(folder.path(), &[file]);
        match &self.explore {
            Some(code) => {
                assert!(search.codes().contains(&code.as_str()), "no {code} in\n{search}")
            }
            None => search.assert_verdict(Verdict::Ok),
        }
        let report = vantage::verify(folder.path(), &[file]);

        let missing = self
            .errors
            .iter()
            .filter(|expected| !report.errors().any(|error| expected.matches(error, &source)))
            .map(|expected| format!("missing: {expected:?}\n"));
        let unexpected = report
            .errors()
            .filter(|error| !self.errors.iter().any(|expected| expected.matches(error, &source)))
            .map(|error| format!("unexpected: {error}    | {}\n", line_of(error, &source)));
        let faults: String = missing.chain(unexpected).collect();
        assert!(faults.is_empty(), "{}\n{faults}", self.why);
        report.assert_verdict(Verdict::implied_by(report.codes()));
        report.assert_items_agree_with_errors();
    }
}

impl Edit {
    fn apply(source: String, edit: &Edit) -> String {
        let count = source.matches(&edit.replace).count();
        assert!(count == 1, "{:?} occurs {count} times in the example", edit.replace);
        source.replace(&edit.replace, &edit.with)
    }
}

impl Expected {
    fn matches(&self, error: &Diagnostic, source: &str) -> bool {
        error.item == self.item
            && error.code == self.code
            && line_of(error, source).contains(&self.line)
    }
}

fn line_of<'a>(error: &Diagnostic, source: &'a str) -> &'a str {
    error.line().and_then(|line| source.lines().nth(line - 1)).unwrap_or_default()
}
