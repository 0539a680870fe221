//! Each `.ml` file under tests/searches/ is explored once for each of its `(* explore FLAGS => ... *)`.
//!
//! After the arrow come the codes of all the errors, or `ok` and then, if they matter, all the
//! outcomes with `|` between them. `ok never` says that no execution gets to its end.

use crate::support::{self, ocaml, vantage};
use libtest_mimic::Trial;
use std::{collections::BTreeSet, path::Path};

/// Each file of examples/bugs/, with its faults.
const BUGS: [(&str, &[&str]); 5] = [
    (
        "double_checked",
        &["=> data-race", "--allow-races => assertion", "--allow-races --model sc => ok"],
    ),
    ("lock_order", &["=> deadlock"]),
    ("lost_update", &["=> assertion"]),
    ("lost_wakeup", &["=> deadlock"]),
    (
        "stale_message",
        &["=> data-race", "--allow-races => assertion", "--allow-races --model sc => ok"],
    ),
];

pub fn tests() -> Vec<Trial> {
    let mut tests = support::test_each("searches", "tests/searches", |path| {
        let source = support::read(path);
        let runs = source.split("(* explore ").skip(1).filter_map(|rest| rest.split(" *)").next());
        check(path, &runs.collect::<Vec<_>>());
    });
    tests.extend(support::test_each("searches::bugs", "examples/bugs", |path| {
        let known = BUGS.iter().find(|bug| path.file_stem().unwrap() == bug.0);
        check(path, known.expect("every bug is listed").1);
    }));
    tests
}

fn check(path: &Path, runs: &[&str]) {
    assert!(!runs.is_empty(), "nothing is expected");
    ocaml::assert_compiles(&support::read(path));
    for run in runs {
        let (flags, expected) = run.split_once("=>").unwrap();
        let arguments: Vec<_> = flags.split_whitespace().chain(path.to_str()).collect();
        let report = vantage::explore(support::root(), &arguments);
        let codes: BTreeSet<_> = report.codes().into_iter().collect();
        let Some(outcomes) = expected.trim().strip_prefix("ok") else {
            assert_eq!(codes, expected.split_whitespace().collect(), "{run}\n{report}");
            continue;
        };
        assert!(codes.is_empty(), "{run}\n{report}");
        let printed: BTreeSet<_> =
            report.outcomes.iter().flatten().map(|text| text.trim()).collect();
        match outcomes.trim() {
            "" => assert!(!printed.is_empty(), "{run}: no execution ends"),
            "never" => assert!(printed.is_empty(), "{run}: {printed:?}"),
            listed => assert_eq!(printed, listed.split('|').map(str::trim).collect(), "{run}"),
        }
    }
}
