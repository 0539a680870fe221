//! `--deny`: what fails a run, and what does not.

use crate::support::{
    self, folder_with,
    report::{Report, Verdict},
    vantage::{run, verify},
};
use libtest_mimic::Trial;

const ALL: &str = "assumptions,unspecified,warnings";
const GOOD: &str = "let next x = (*@ ensures result > x *) x + 1\n";
const TRUSTED: &str = "let oracle () = (*@ trusted ensures result > 0 *) 0\n";
const FLOAT: &str = "let half x = x /. 2.\n";
const CLIENT: &str = "let two () = (*@ ensures result > 1 *) Used.next 1\n";

/// Each verifies, and assumes one thing, on its first line.
const ASSUMING: [(&str, &str); 10] = [
    ("unused_trusted", TRUSTED),
    (
        "used_trusted",
        "let oracle () = (*@ trusted ensures result > 0 *) 0
let f () = (*@ ensures result > 0 *) oracle ()",
    ),
    ("assume", "let f x = (*@ ensures result > 0 *) (*@ assume x > 0 *) x"),
    (
        "assume_in_a_helper",
        "let helper x = (*@ assume x > 0 *) x
let f x = (*@ ensures result > 0 *) helper x",
    ),
    ("trusted_lemma", "(*@ lemma magic trusted ensures false *)"),
    ("axiom", "(*@ function up (n : int) : int ensures result > n *)"),
    ("trusted_in_a_functor", "module F (X : sig end) = struct let f () = (*@ trusted *) () end"),
    (
        "trusted_closure",
        "let f () = (*@ ensures result > 0 *) let g () = (*@ trusted ensures result > 0 *) 0 in g ()",
    ),
    (
        "trusted_domain",
        "let () = Domain.join (Domain.spawn (fun () -> (*@ trusted *) assert false))",
    ),
    ("filler", "let f r = (*@ requires r |-> 0 *) r := Obj.magic ()"),
];

pub fn tests() -> Vec<Trial> {
    let mut tests = support::named!["gate":
        the_librarys_assumptions_pass,
        a_folder_cannot_pose_as_the_library,
        a_module_must_be_proved_by_the_run,
        unsupported_items_are_unspecified,
        a_value_cannot_hide_a_function,
        a_warning_fails_the_run_with_1,
        a_run_that_proves_nothing_stays_invalid,
        an_unsupported_contract_needs_no_gate,
        denials_add_up_in_every_format,
    ];
    tests.extend(ASSUMING.map(|(name, text)| {
        support::test(format!("gate::denies_{name}"), move || {
            assert_denied(&format!("{text}\n{GOOD}"), "assumptions", &[1]);
        })
    }));
    tests
}

fn gated(text: &str, denied: &str) -> Report {
    verify(folder_with(&[("a.ml", text)]).path(), &["a.ml", "--deny", denied])
}

/// `text` passes with no gate, and with this one has an error on each of `lines`.
#[track_caller]
fn assert_denied(text: &str, denied: &str, lines: &[usize]) {
    verify(folder_with(&[("a.ml", text)]).path(), &["a.ml"]).assert_verdict(Verdict::Ok);
    let report = gated(text, denied);
    report.assert_verdict(Verdict::Failed);
    let found: Vec<_> = report.errors().map(|error| (&*error.code, error.line())).collect();
    let expected: Vec<_> = lines.iter().map(|&line| ("denied", Some(line))).collect();
    assert_eq!(found, expected, "\n{report}");
}

fn the_librarys_assumptions_pass() {
    let report = gated(
        "let bump m r = (*@ requires Mutex.guards m (r |-> _) *) Mutex.lock m; incr r; Mutex.unlock m
let () =
  let r = ref 0 in
  let m = (*@ with p = r |-> _ *) Mutex.create () in
  bump m r; bump m r",
        ALL,
    );
    report.assert_verdict(Verdict::Ok);
    assert!(report.assumptions.iter().any(|each| each.message.contains("Mutex.lock")));
}

fn a_folder_cannot_pose_as_the_library() {
    let folder = folder_with(&[("<library>/mutex.ml", format!("{}\n", ASSUMING[2].1))]);
    let report = verify(folder.path(), &["<library>/mutex.ml", "--deny", "assumptions"]);
    assert_eq!(report.codes(), ["denied"], "\n{report}");
}

fn a_module_must_be_proved_by_the_run() {
    let folder = folder_with(&[("client.ml", CLIENT), ("lib/used.ml", GOOD)]);
    let with =
        |paths: &[&str]| verify(folder.path(), &[&["-I", "lib", "--deny", ALL], paths].concat());
    with(&["client.ml", "lib"]).assert_verdict(Verdict::Ok);
    let report = with(&["client.ml"]);
    report.assert_verdict(Verdict::Failed);
    assert!(report.errors().any(|error| error.mentions("the module `Used`")), "{report}");
}

fn unsupported_items_are_unspecified() {
    let text = ["let id x = x\n", FLOAT, GOOD].concat();
    assert_denied(&text, "unspecified", &[1, 2]);
    gated(&text, "assumptions").assert_verdict(Verdict::Ok);
}

fn a_value_cannot_hide_a_function() {
    for value in [
        "let f = let k = 1 in fun x -> BODY",
        "let f = let rec g x = BODY in g",
        "let f, n = ((fun x -> BODY), 1)",
        "let all = [ (fun x -> BODY) ]",
        "type t = { run : int -> unit; next : t option } let t = { run = (fun x -> BODY); next = None }",
        "module M = struct let f = Some (fun x -> BODY) end",
    ] {
        let with = |body| format!("{}\n{GOOD}", value.replace("BODY", body));
        assert_denied(&with("assert (x = 1)"), "unspecified", &[1]);
        gated(&with("(*@ requires x = 1 *) assert (x = 1)"), ALL).assert_verdict(Verdict::Ok);
    }
    gated("let n = Domain.join (Domain.spawn (fun () -> 1))", ALL).assert_verdict(Verdict::Ok);
}

fn a_warning_fails_the_run_with_1() {
    assert_denied(&[GOOD, FLOAT].concat(), "warnings", &[2]);
    assert_denied("let f x = (*@ requires x < x  ensures false *) x + 1", "warnings", &[1]);
}

fn a_run_that_proves_nothing_stays_invalid() {
    for text in ["", TRUSTED, FLOAT, "let id x = x"] {
        let report = gated(text, ALL);
        report.assert_verdict(Verdict::Invalid);
        assert!(report.codes().contains(&"nothing-to-verify"), "{report}");
    }
}

fn an_unsupported_contract_needs_no_gate() {
    let report = gated(&[GOOD, "let half x = (*@ ensures true *) x /. 2."].concat(), ALL);
    assert_eq!(report.codes(), ["unsupported"]);
}

fn denials_add_up_in_every_format() {
    let folder = folder_with(&[("a.ml", [TRUSTED, FLOAT, GOOD].concat())]);
    let gate = ["--deny", "warnings,assumptions", "--deny=unspecified", "--deny", "warnings"];
    for (format, mark) in [
        ("human", "error[denied]"),
        ("json", r#""code": "denied""#),
        ("ocaml", "[denied]"),
        ("sarif", r#""ruleId": "denied""#),
    ] {
        let arguments = [&["verify", "a.ml", "--format", format][..], &gate].concat();
        let output = run(folder.path(), &arguments);
        assert_eq!((output.exit, output.stdout.matches(mark).count()), (1, 3), "{}", output.stdout);
    }
}
