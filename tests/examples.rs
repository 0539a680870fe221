//! Each file of examples/ verifies with nothing taken on trust, explores clean, and runs as OCaml.

use crate::support::{
    self, ocaml,
    report::{Status, Verdict},
    vantage,
};
use libtest_mimic::Trial;
use std::path::Path;

const LOCK_EXAMPLES: [&str; 6] = [
    "message_passing.ml",
    "spin_lock.ml",
    "ticket_lock.ml",
    "peterson.ml",
    "dekker.ml",
    "lock_client.ml",
];

pub fn tests() -> Vec<Trial> {
    let mut tests = support::test_each("examples::verify", "examples", verifies);
    tests.extend(support::test_each("examples::run", "examples", runs));
    tests.extend(support::test_each(
        "examples::explore",
        "examples",
        has_a_client_that_explores_clean,
    ));
    tests.push(support::test("examples::annotation_ratio".to_owned(), annotations_are_short));
    tests
}

fn verifies(path: &Path) {
    let path = path.to_str().unwrap();
    let report = vantage::verify(support::root(), &[path]);
    report.assert_verdict(Verdict::Ok);
    assert!(report.diagnostics.is_empty(), "{report}");
    assert!(report.items.iter().all(|item| item.status != Status::Trusted), "{report}");
    let own = report.assumptions.iter().find(|assumed| assumed.file.as_deref() == Some(path));
    assert!(own.is_none(), "the example assumes something: {own:?}");
}

fn runs(path: &Path) {
    ocaml::run(&support::read(path));
}

/// One domain alone would have a state or two.
fn has_a_client_that_explores_clean(path: &Path) {
    let report = vantage::explore(support::root(), &[path.to_str().unwrap()]);
    report.assert_verdict(Verdict::Ok);
    assert!(report.states > Some(3) && report.outcomes.is_some_and(|all| !all.is_empty()));
}

fn annotations_are_short() {
    let arguments = [&["--stats"], &LOCK_EXAMPLES[..]].concat();
    let report = vantage::verify(&support::root().join("examples"), &arguments);
    let files = &report.statistics.as_ref().unwrap().files;
    assert_eq!(files.len(), LOCK_EXAMPLES.len(), "\n{report}");
    let code: usize = files.iter().map(|file| file.code_tokens).sum();
    let annotations: usize = files.iter().map(|file| file.annotation_tokens).sum();
    assert!(annotations <= 2 * code, "{annotations} tokens of annotations for {code} of code");
}
