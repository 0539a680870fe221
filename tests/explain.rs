//! `vantage explain`. Each page shows two commands, each with its program: the first must report the
//! page's code and no other, and the second nothing at all.

use crate::support::{
    self, folder_with,
    report::{Report, Verdict},
    vantage::run,
};
use libtest_mimic::Trial;
use serde_json::Value;
use std::{collections::BTreeSet, process::Command};

/// No input may cause it.
const WITHOUT_PROGRAM: &str = "internal";

pub fn tests() -> Vec<Trial> {
    let mut tests = support::named!["explain":
        every_code_is_listed_and_documented,
        an_unknown_code_gets_a_suggestion,
    ];
    tests.extend(
        codes()
            .into_iter()
            .map(|code| support::test(format!("explain::{code}"), move || check_page(&code))),
    );
    tests
}

/// From the two functions that name them, so that a new code cannot be forgotten.
fn codes() -> BTreeSet<String> {
    let text = support::read("frontend/src/diagnostic.rs") + &support::read("src/problem.rs");
    let arms = text
        .lines()
        .map(str::trim)
        .filter(|line| line.starts_with("Code::") || line.starts_with("Kind::"));
    arms.filter_map(|arm| Some(arm.split_once("=> \"")?.1.strip_suffix("\",")?.to_owned()))
        .collect()
}

fn every_code_is_listed_and_documented() {
    let list = run(support::root(), &["explain"]).stdout;
    let listed = list.lines().map(|line| line.split(' ').next().unwrap().to_owned());
    assert_eq!(BTreeSet::from_iter(listed), codes());

    let schema: Value = serde_json::from_str(&support::read("schema/report.schema.json")).unwrap();
    let allowed: BTreeSet<String> =
        serde_json::from_value(schema["$defs"]["code"]["enum"].clone()).unwrap();
    assert_eq!(allowed, codes());

    let manual = support::read("docs/command-line.md");
    for code in codes() {
        assert!(manual.contains(&format!("`{code}`")), "the manual lacks `{code}`");
    }
}

fn an_unknown_code_gets_a_suggestion() {
    for (word, code) in
        [("not_seen", "not-seen"), ("Postcondtion", "postcondition"), ("race", "data-race")]
    {
        let output = run(support::root(), &["explain", word]);
        assert_eq!(output.exit, 2);
        assert!(output.stderr.contains(&format!("did you mean `{code}`?")), "{}", output.stderr);
    }
    let output = run(support::root(), &["explain", "zzz"]);
    assert!(output.exit == 2 && !output.stderr.contains("did you mean"), "{}", output.stderr);
}

fn check_page(code: &str) {
    let page = run(support::root(), &["explain", code]);
    assert_eq!(page.exit, 0, "{}", page.stderr);
    let parts: Vec<_> = page.stdout.split("\n\n`vantage ").skip(1).collect();
    if code == WITHOUT_PROGRAM {
        return assert!(parts.is_empty() && page.stdout.contains("VANTAGE_DEBUG=1"));
    }
    let [failing, mended] = parts[..] else { panic!("not two programs:\n{}", page.stdout) };
    let report = run_example(failing);
    let found: BTreeSet<_> = report.diagnostics.iter().map(|found| &*found.code).collect();
    assert_eq!(found, BTreeSet::from([code]), "\n{report}");
    let report = run_example(mended);
    report.assert_verdict(Verdict::Ok);
    assert!(report.diagnostics.is_empty(), "{report}");
}

fn run_example(text: &str) -> Report {
    let (arguments, rest) = text.split_once('`').unwrap();
    let (language, program) = rest.split("```").nth(1).unwrap().split_once('\n').unwrap();
    let folder = folder_with(&[("example.ml", program)]);
    if language == "sh" {
        let written = Command::new("sh").args(["-c", program]).current_dir(&folder).output();
        assert!(written.unwrap().status.success());
    }
    let arguments: Vec<_> = arguments.split(' ').chain(["--json"]).collect();
    serde_json::from_str(&run(folder.path(), &arguments).stdout).unwrap()
}
