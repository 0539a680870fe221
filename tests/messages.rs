//! What a person reads: the output for tests/messages/NAME.ml is kept in NAME.snap, beside it.
//!
//! `INSTA_UPDATE=always make test ONLY=messages::` rewrites the snapshots; review their diff. They
//! must hold for every Z3, so a program should leave the solver no choice of counterexample.

use crate::support::{self, vantage};
use libtest_mimic::Trial;
use std::path::Path;

pub fn tests() -> Vec<Trial> {
    support::test_each("messages", "tests/messages", check)
}

fn check(path: &Path) {
    let folder = support::root().join(path.parent().unwrap());
    let output = vantage::run(&folder, &["verify", path.file_name().unwrap().to_str().unwrap()]);
    assert_eq!(output.stderr, "");

    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(folder);
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let name = path.file_stem().unwrap().to_str().unwrap();
    settings.bind(|| insta::assert_snapshot!(name, output.stdout));
}
