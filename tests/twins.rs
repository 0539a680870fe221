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
//!
//! A twin is a copy of the whole folder. An edit or an error may name another of its files with
//! `file = "NAME.mli"`; the modules so named are verified along with the example. An error that names
//! no file may be in any. `client = "OTHER.ml"` is the file to explore, if not the example itself.

use crate::examples::{RACY, is_only_signatures};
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
    client: Option<String>,
    edits: Vec<Edit>,
    errors: Vec<Expected>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Edit {
    file: Option<String>,
    replace: String,
    with: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Expected {
    file: Option<String>,
    item: Option<String>,
    code: String,
    line: String,
}

/// The text of each file, by name.
type Sources = BTreeMap<String, String>;

/// All twins share it, so an entry that outlives an edit to what it depends on fails a test.
const CACHE: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/twins-cache");

pub fn tests() -> Vec<Trial> {
    let _ = std::fs::remove_dir_all(CACHE);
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
    let has_enough = is_only_signatures(example) || load(&path).unwrap().len() >= 2;
    assert!(has_enough, "{} has fewer than two twins", path.display());
}

impl Twin {
    fn check(&self, file: &str) {
        assert!(!self.errors.is_empty(), "a twin must expect an error");
        let mut sources = examples();
        self.edits.iter().for_each(|edit| edit.apply(&mut sources, file));
        let folder = support::folder_with(
            &sources.iter().map(|(name, text)| (name.as_str(), text)).collect::<Vec<_>>(),
        );
        let edited = self.edits.iter().map(|edit| &edit.file);
        let others = edited.chain(self.errors.iter().map(|error| &error.file)).flatten();
        let checked: Vec<_> = others.map(String::as_str).chain([file]).collect();
        let client = self.client.as_deref().unwrap_or(file);
        ocaml::assert_modules_compile(folder.path(), &[&checked[..], &[client]].concat());
        let options = (client == RACY).then_some("--allow-races");
        let search = vantage::explore(folder.path(), &[options.as_slice(), &[client]].concat());
        match &self.explore {
            Some(code) => {
                assert!(search.codes().contains(&code.as_str()), "no {code} in\n{search}")
            }
            None => search.assert_verdict(Verdict::Ok),
        }
        let report =
            vantage::verify(folder.path(), &[&checked[..], &["--cache-dir", CACHE]].concat());

        let missing = self
            .errors
            .iter()
            .filter(|expected| !report.errors().any(|error| expected.matches(error, &sources)))
            .map(|expected| format!("missing: {expected:?}\n"));
        let unexpected = report
            .errors()
            .filter(|error| !self.errors.iter().any(|expected| expected.matches(error, &sources)))
            .map(|error| format!("unexpected: {error}    | {}\n", line_of(error, &sources)));
        let faults: String = missing.chain(unexpected).collect();
        assert!(faults.is_empty(), "{}\n{faults}", self.why);
        report.assert_verdict(Verdict::implied_by(report.codes()));
        report.assert_items_agree_with_errors();
    }
}

fn examples() -> Sources {
    let paths =
        ["ml", "mli"].into_iter().flat_map(|extension| support::files("examples", extension));
    paths
        .map(|path| (path.file_name().unwrap().display().to_string(), support::read(path)))
        .collect()
}

impl Edit {
    fn apply(&self, sources: &mut Sources, example: &str) {
        let file = self.file.as_deref().unwrap_or(example);
        let source = sources.get_mut(file).unwrap_or_else(|| panic!("{file} is not an example"));
        let count = source.matches(&self.replace).count();
        assert!(count == 1, "{:?} occurs {count} times in {file}", self.replace);
        *source = source.replace(&self.replace, &self.with);
    }
}

impl Expected {
    fn matches(&self, error: &Diagnostic, sources: &Sources) -> bool {
        error.item == self.item
            && error.code == self.code
            && (self.file.is_none() || self.file == error.file)
            && line_of(error, sources).contains(&self.line)
    }
}

fn line_of<'a>(error: &Diagnostic, sources: &'a Sources) -> &'a str {
    let source = error.file.as_ref().and_then(|file| sources.get(file));
    error.line().and_then(|line| source?.lines().nth(line - 1)).unwrap_or_default()
}
