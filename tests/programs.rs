//! Each `.ml` file under tests/programs/ must get exactly the errors that are [`marks`] in it.
//!
//! Unless it is marked as bad input, OCaml must accept it too. Those in overflow/ are verified with
//! `--check-overflow`.

use crate::support::{self, marks, ocaml, report::Verdict, vantage};
use libtest_mimic::Trial;
use std::path::Path;

pub fn tests() -> Vec<Trial> {
    support::test_each("programs", "tests/programs", check)
}

fn check(path: &Path) {
    let source = support::read(path);
    let marks = marks::parse(&source);
    if marks::verdict(&marks) != Verdict::Invalid {
        ocaml::assert_compiles(&source);
    }
    let mut arguments = vec![path.to_str().unwrap()];
    if path.parent().is_some_and(|folder| folder.ends_with("overflow")) {
        arguments.push("--check-overflow");
    }
    marks::assert_met(&marks, &vantage::verify(support::root(), &arguments));
}
