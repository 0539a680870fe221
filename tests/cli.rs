//! The command line's contract: inputs, options, exit codes and the shape of the JSON.

use crate::support::{
    self, folder_with,
    report::{Position, Report, Status, Verdict},
    vantage::{self, run, verify},
};
use libtest_mimic::Trial;
use serde_json::{Value, json};
use std::{fs, os::unix::fs::symlink, process::Command};

const GOOD: &str = "let next x =\n  (*@ ensures result > x *)\n  x + 1\n";
const WRONG: &str = "let previous x =\n  (*@ ensures result > x *)\n  x - 1\n";
const ILL_FORMED: &str = "let let\n";

/// No simplifier settles this: it takes the solver.
const NEEDS_SOLVER: &str = "let between x y z =
  (*@ requires 3 * x + 2 * y <= z ** z < 5 * y - x ** 0 <= x  ensures result > x *)
  y
";

pub fn tests() -> Vec<Trial> {
    support::named!["cli":
        a_proof_exits_0,
        a_failure_exits_1_and_hides_no_other_item,
        bad_input_exits_2_and_hides_no_other_file,
        an_exhausted_budget_exits_3,
        diagnostics_have_every_field,
        columns_count_characters_and_offsets_bytes,
        folders_are_searched_in_order,
        links_that_loop_are_skipped,
        a_marked_folder_is_skipped_unless_named,
        a_file_named_twice_is_checked_once,
        a_missing_file_is_named,
        an_interface_needs_its_code,
        a_run_with_nothing_to_verify_is_invalid,
        utf_16_is_refused_by_name,
        a_bad_command_line_exits_2,
        a_bad_command_line_still_gets_json,
        the_version_names_the_solver,
        assumptions_are_listed_once,
        checking_overflow_leaves_only_the_librarys_assumed,
        statistics_appear_only_on_request,
        output_is_the_same_for_any_jobs,
        piped_output_has_no_colour,
        a_closed_pipe_keeps_the_verdict,
        z3_replays_dumped_queries,
        an_unwritable_dump_folder_is_an_error,
    ]
}

fn verify_text(content: impl AsRef<[u8]>) -> Report {
    verify(folder_with(&[("a.ml", content)]).path(), &["a.ml"])
}

fn raw_json(content: &str, options: &[&str]) -> Value {
    let folder = folder_with(&[("a.ml", content)]);
    let output = run(folder.path(), &[&["verify", "--json", "a.ml"], options].concat());
    serde_json::from_str(&output.stdout).unwrap()
}

fn statuses(report: &Report) -> Vec<(&str, Status)> {
    report.items.iter().map(|item| (item.name.as_str(), item.status)).collect()
}

fn item_files(report: &Report) -> Vec<&str> {
    report.items.iter().map(|item| item.file.as_str()).collect()
}

fn keys(object: &Value) -> String {
    object.as_object().unwrap().keys().cloned().collect::<Vec<_>>().join(" ")
}

fn a_proof_exits_0() {
    verify_text(GOOD).assert_verdict(Verdict::Ok);
    let report = raw_json(GOOD, &[]);
    assert_eq!(keys(&report), "assumptions diagnostics items races status version");
    let item = json!({ "name": "next", "file": "a.ml", "line": 1, "status": "verified" });
    assert_eq!(report["items"], json!([item]));
    assert_eq!(report["diagnostics"], json!([]));
}

fn a_failure_exits_1_and_hides_no_other_item() {
    let report = verify_text([WRONG, GOOD].concat());
    report.assert_verdict(Verdict::Failed);
    assert_eq!(statuses(&report), [("previous", Status::Failed), ("next", Status::Verified)]);
}

fn bad_input_exits_2_and_hides_no_other_file() {
    let folder = folder_with(&[("a.ml", ILL_FORMED), ("b.ml", WRONG), ("c.ml", GOOD)]);
    let report = verify(folder.path(), &["."]);
    report.assert_verdict(Verdict::Invalid);
    assert_eq!(report.codes(), ["syntax", "postcondition"]);
    assert_eq!(statuses(&report), [("previous", Status::Failed), ("next", Status::Verified)]);
}

fn an_exhausted_budget_exits_3() {
    let folder = folder_with(&[("a.ml", NEEDS_SOLVER)]);
    verify(folder.path(), &["a.ml"]).assert_verdict(Verdict::Ok);
    let report = verify(folder.path(), &["--rlimit", "1", "a.ml"]);
    report.assert_verdict(Verdict::Undecided);
    assert_eq!(report.codes(), ["undecided"]);
    assert_eq!(statuses(&report), [("between", Status::Undecided)]);
}

fn diagnostics_have_every_field() {
    let report = raw_json(WRONG, &[]);
    let error = &report["diagnostics"][0];
    assert_eq!(keys(error), "code end file item label message notes related severity start");
    assert_eq!(keys(&error["start"]), "column line offset");
    assert_eq!(keys(&error["related"][0]), "end file message start");
    assert_eq!(keys(&report["assumptions"][0]), "file line message");
    assert_eq!(error["severity"], "error");
    assert_eq!(error["code"], "postcondition");
    assert_eq!(error["item"], "previous");
    assert_eq!(error["file"], "a.ml");
}

fn columns_count_characters_and_offsets_bytes() {
    let source = "(* é *)\nlet x = (* 世界 *) nowhere\n";
    let report = verify_text(source);
    let (error, offset) = (&report.diagnostics[0], source.find("nowhere").unwrap());
    assert_eq!(error.start, Some(Position { line: 2, column: 18, offset }), "\n{report}");
    assert_eq!(error.end, Some(Position { line: 2, column: 25, offset: offset + 7 }));
}

fn folders_are_searched_in_order() {
    let folder = folder_with(&[
        ("src/z.ml", GOOD),
        ("src/inner/b.ml", GOOD),
        ("src/a.ml", GOOD),
        ("src/notes.txt", ILL_FORMED),
        ("src/_build/a.ml", ILL_FORMED),
        ("src/_opam/a.ml", ILL_FORMED),
        ("src/.hidden/a.ml", ILL_FORMED),
    ]);
    let report = verify(folder.path(), &["src"]);
    report.assert_verdict(Verdict::Ok);
    assert_eq!(item_files(&report), ["src/a.ml", "src/inner/b.ml", "src/z.ml"]);
}

fn links_that_loop_are_skipped() {
    let folder = folder_with(&[("src/a.ml", GOOD), ("lib/b.ml", GOOD), ("c.ml", ILL_FORMED)]);
    for (link, target) in [("src/up", ".."), ("src/lib", "../lib"), ("lib/src", "../src")] {
        symlink(target, folder.path().join(link)).unwrap();
    }
    let report = verify(folder.path(), &["src"]);
    report.assert_verdict(Verdict::Ok);
    assert_eq!(item_files(&report), ["src/a.ml", "src/lib/b.ml"]);
}

fn a_file_named_twice_is_checked_once() {
    let folder = folder_with(&[("src/a.ml", GOOD)]);
    let report = verify(folder.path(), &["src/a.ml", "src", "src/../src/a.ml"]);
    assert_eq!(statuses(&report), [("next", Status::Verified)]);
}

fn a_missing_file_is_named() {
    let report = verify(folder_with(&[("a.ml", GOOD)]).path(), &["absent.ml", "a.ml"]);
    report.assert_verdict(Verdict::Invalid);
    assert_eq!(report.codes(), ["io"]);
    let error = &report.diagnostics[0];
    assert_eq!((error.file.as_deref(), error.start, error.end), (Some("absent.ml"), None, None));
    assert_eq!(statuses(&report), [("next", Status::Verified)]);
}

fn an_interface_needs_its_code() {
    let report = verify(folder_with(&[("a.mli", "val x : int\n")]).path(), &["a.mli"]);
    report.assert_verdict(Verdict::Invalid);
    assert_eq!(report.codes(), ["type"]);
}

fn a_run_with_nothing_to_verify_is_invalid() {
    let folder = folder_with(&[
        ("empty.ml", ""),
        ("unspecified.ml", "let id x = x\n"),
        ("folder/notes.txt", ""),
        ("good.ml", GOOD),
    ]);
    for path in ["empty.ml", "unspecified.ml", "folder"] {
        let report = verify(folder.path(), &[path]);
        report.assert_verdict(Verdict::Invalid);
        assert_eq!(report.codes(), ["nothing-to-verify"], "{path}");
    }
    verify(folder.path(), &["."]).assert_verdict(Verdict::Ok);
}

fn utf_16_is_refused_by_name() {
    for text in [GOOD.to_owned(), format!("\u{FEFF}{GOOD}")] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let report = verify_text(text.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>());
            assert_eq!(report.codes(), ["io"]);
            assert!(report.diagnostics[0].mentions("UTF-16"), "{report}");
        }
    }
}

const BAD_ARGUMENTS: [&[&str]; 6] = [
    &[],
    &["--frobnicate", "a.ml"],
    &["--jobs", "0", "a.ml"],
    &["--rlimit", "0", "a.ml"],
    &["--timeout", "0", "a.ml"],
    &["--timeout", "inf", "a.ml"],
];

fn a_bad_command_line_exits_2() {
    for arguments in BAD_ARGUMENTS {
        let output = run(support::root(), &[&["verify"], arguments].concat());
        assert_eq!((output.exit, output.stdout.as_str()), (2, ""), "{arguments:?}");
        assert!(output.stderr.starts_with("error: "), "{}", output.stderr);
    }
}

fn a_bad_command_line_still_gets_json() {
    for arguments in BAD_ARGUMENTS.into_iter().chain([&["--help"][..]]) {
        let report = verify(support::root(), arguments);
        report.assert_verdict(Verdict::Invalid);
        assert_eq!(report.codes(), ["usage"], "{arguments:?}");
        assert_eq!(report.diagnostics[0].start, None);
    }
}

fn the_version_names_the_solver() {
    let output = run(support::root(), &["--version"]);
    let start = concat!("vantage ", env!("CARGO_PKG_VERSION"), " (Z3 ");
    assert_eq!(output.exit, 0);
    // Set when the build was told which Z3 to link, which must then be the one that runs.
    let solver = option_env!("Z3_SYS_Z3_VERSION").unwrap_or_default();
    assert!(output.stdout.starts_with(&[start, solver].concat()), "{}", output.stdout);
}

fn checking_overflow_leaves_only_the_librarys_assumed() {
    let assumptions = |text: &str| {
        let report = raw_json(text, &["--check-overflow"]);
        assert_eq!(report["status"], "ok");
        let all = report["assumptions"].as_array().unwrap().iter();
        Value::from_iter(all.map(|assumption| assumption["message"].clone()))
    };
    assert_eq!(assumptions("let f xs = (*@ ensures true *) List.rev xs"), json!([]));
    assert_eq!(
        assumptions("let f xs = (*@ ensures true *) List.length xs - 1"),
        json!(["no integer overflows inside `List.length`"])
    );
    assert_eq!(assumptions("let f () = (*@ ensures true *) Array.make 8 0"), json!([]));
    for contents in ["0", "(Obj.magic ())"] {
        let listed =
            assumptions(&format!("let f () = (*@ ensures true *) Array.make max_int {contents}"));
        let too_long = json!("this array is no longer than `Sys.max_array_length`");
        assert!(listed.as_array().unwrap().contains(&too_long), "{listed}");
    }
    assert_eq!(raw_json(GOOD, &["--check-overflow"])["diagnostics"][0]["code"], "overflow");
}

fn assumptions_are_listed_once() {
    let report = verify_text(
        "let oracle () = (*@ trusted ensures result > 0 *) 0
let first () = (*@ ensures result > 0 *) oracle ()
let second () = (*@ ensures result > 0 *) oracle ()
",
    );
    report.assert_verdict(Verdict::Ok);
    let [integers, trusted] = &report.assumptions[..] else { panic!("{:?}", report.assumptions) };
    assert!(integers.message.contains("unbounded"), "{integers:?}");
    assert_eq!((trusted.file.as_deref(), trusted.line), (Some("a.ml"), Some(1)));
}

fn statistics_appear_only_on_request() {
    assert!(verify_text(NEEDS_SOLVER).statistics.is_none());
    let report = raw_json(NEEDS_SOLVER, &["--stats"]);
    let statistics = &report["statistics"];
    assert_eq!(keys(statistics), "files queries solver_seconds");
    assert_eq!(
        keys(&statistics["files"][0]),
        "annotation_tokens code_tokens file queries solver_seconds"
    );
    assert_eq!(statistics["queries"], report["items"][0]["queries"]);
    assert_ne!(statistics["queries"], 0);
}

fn output_is_the_same_for_any_jobs() {
    let mixed = [WRONG, NEEDS_SOLVER, GOOD].concat().repeat(3);
    let folder = folder_with(&[("a.ml", &*mixed), ("b.ml", ILL_FORMED), ("c.ml", &*mixed)]);
    for format in [&[][..], &["--json"]] {
        let with_jobs =
            |jobs| run(folder.path(), &[&["verify", ".", "--jobs", jobs], format].concat()).stdout;
        let sequential = with_jobs("1");
        assert!(sequential.contains("postcondition"), "{sequential}");
        assert_eq!(sequential, with_jobs("4"));
    }
}

fn piped_output_has_no_colour() {
    let output = run(folder_with(&[("a.ml", WRONG)]).path(), &["verify", "a.ml"]);
    assert_eq!(output.exit, 1);
    assert!(output.stdout.starts_with("error[postcondition]: "), "{}", output.stdout);
    assert!(!output.stdout.contains('\x1b'));
}

fn a_closed_pipe_keeps_the_verdict() {
    let folder = folder_with(&[("a.ml", WRONG)]);
    for arguments in [&["verify", "a.ml"][..], &["verify", "--json", "a.ml"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = vantage::command(folder.path(), arguments).stdout(writer).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        assert_eq!(output.status.code(), Some(1));
    }
}

fn z3_replays_dumped_queries() {
    let shadowing = [NEEDS_SOLVER, NEEDS_SOLVER, WRONG].concat();
    let example = support::read("examples/message_passing.ml");
    let folder = folder_with(&[("a.ml", &shadowing), ("b/a.ml", &shadowing), ("c.ml", &example)]);
    let report = verify(folder.path(), &[".", "--stats", "--dump-smt", "out/smt"]);
    report.assert_verdict(Verdict::Failed);

    let scripts = support::files(folder.path().join("out/smt"), "smt2");
    assert_eq!(scripts.len(), report.statistics.unwrap().queries);
    assert!(!scripts.is_empty());
    for path in scripts {
        let script = fs::read_to_string(&path).unwrap();
        let expected = script.lines().next().and_then(|line| line.strip_prefix("; expect: "));
        let expected = expected.expect("the first line states the answer");
        let replay = Command::new("z3").arg(&path).output().expect("cannot run `z3`");
        let answer = String::from_utf8(replay.stdout).unwrap();
        assert!(replay.status.success(), "{answer}\n{script}");
        if expected != "unknown" {
            assert_eq!(answer.lines().next(), Some(expected), "\n{script}");
        }
    }
}

fn an_unwritable_dump_folder_is_an_error() {
    let folder = folder_with(&[("a.ml", GOOD), ("occupied", "")]);
    let report = verify(folder.path(), &["a.ml", "--dump-smt", "occupied"]);
    report.assert_verdict(Verdict::Invalid);
    assert_eq!(report.codes(), ["io"]);
}

fn a_marked_folder_is_skipped_unless_named() {
    let folder = folder_with(&[("a.ml", GOOD), ("bugs/b.ml", WRONG), ("bugs/.vantageignore", "")]);
    verify(folder.path(), &["."]).assert_verdict(Verdict::Ok);
    verify(folder.path(), &["bugs"]).assert_verdict(Verdict::Failed);
}
