//! Each file of examples/ verifies with nothing taken on trust, explores clean, and runs as OCaml.
//!
//! An example may have an interface, and may use the modules beside it.

use crate::support::{
    self, ocaml,
    report::{Status, Verdict},
    vantage,
};
use libtest_mimic::Trial;
use std::path::{Path, PathBuf};

const LOCK_EXAMPLES: [&str; 9] = [
    "message_passing.ml",
    "spin_lock.ml",
    "ticket_lock.ml",
    "peterson.ml",
    "dekker.ml",
    "lock.ml",
    "lock_client.ml",
    "pair_lock.ml",
    "pair_client.ml",
];

pub fn tests() -> Vec<Trial> {
    let mut tests = support::test_each("examples::verify", "examples", verifies);
    tests.extend(support::test_each("examples::run", "examples", runs));
    tests.extend(support::test_each(
        "examples::explore",
        "examples",
        has_a_client_that_explores_clean,
    ));
    tests.push(support::test("examples::nothing_assumed".to_owned(), nothing_is_assumed));
    tests.push(support::test("examples::annotation_ratio".to_owned(), annotations_are_short));
    tests
}

/// Whether an example holds only module types, which leaves nothing to prove or to break.
pub fn is_only_signatures(path: &Path) -> bool {
    let source = support::read(path);
    let starts_a_line = |word| source.lines().any(|line| line.starts_with(word));
    starts_a_line("module type ") && !source.contains("struct") && !starts_a_line("let ")
}

fn verifies(path: &Path) {
    let report = vantage::verify(support::root(), &[path.to_str().unwrap()]);
    if is_only_signatures(path) {
        assert_eq!(report.codes(), ["nothing-to-verify"], "\n{report}");
    } else {
        report.assert_verdict(Verdict::Ok);
        assert!(report.diagnostics.is_empty(), "{report}");
    }
}

/// A file alone assumes the modules that it uses, so this takes the folder as a whole.
fn nothing_is_assumed() {
    let report = vantage::verify(support::root(), &["examples"]);
    report.assert_verdict(Verdict::Ok);
    assert!(report.items.iter().all(|item| item.status != Status::Trusted), "{report}");
    let mut assumptions = report.assumptions.iter();
    let own = assumptions
        .find(|assumed| assumed.file.as_ref().is_some_and(|file| file.starts_with("examples")));
    assert!(own.is_none(), "an example assumes something: {own:?}");
}

fn runs(path: &Path) {
    ocaml::run_module(&support::root().join("examples"), name(path));
}

/// The client is the example's own, or else that of an example which uses it.
fn has_a_client_that_explores_clean(path: &Path) {
    let folder = support::root().join("examples");
    let uses_it = |other: &&PathBuf| {
        ocaml::with_dependencies(&folder, &[name(other)]).iter().any(|file| file == name(path))
    };
    let examples = support::files("examples", "ml");
    let mut users = examples.iter().filter(|other| *other != path).filter(uses_it);
    assert!(is_a_client(path) || users.any(|user| is_a_client(user)), "nothing runs it");
}

/// It must explore clean either way. One domain alone would have a state or two.
fn is_a_client(path: &Path) -> bool {
    let report = vantage::explore(support::root(), &[path.to_str().unwrap()]);
    if report.codes() == ["nothing-to-verify"] {
        return false;
    }
    report.assert_verdict(Verdict::Ok);
    report.states > Some(3) && report.outcomes.is_some_and(|all| !all.is_empty())
}

fn name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

fn annotations_are_short() {
    let arguments = [&["--stats"], &LOCK_EXAMPLES[..]].concat();
    let report = vantage::verify(&support::root().join("examples"), &arguments);
    let files = &report.statistics.as_ref().unwrap().files;
    report.assert_verdict(Verdict::Ok);
    let code: usize = files.iter().map(|file| file.code_tokens).sum();
    let annotations: usize = files.iter().map(|file| file.annotation_tokens).sum();
    assert!(annotations <= 2 * code, "{annotations} tokens of annotations for {code} of code");
}
