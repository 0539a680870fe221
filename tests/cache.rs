//! The cache of verdicts, and `--shard`. Most tests prove a project, edit it, and prove it again.

use crate::support::{self, folder_with, vantage};
use libtest_mimic::Trial;
use serde_json::Value;
use std::{fs, path::Path, process::Stdio};
use tempfile::TempDir;

const COUNTER: &str = "type t = { mutable n : int }
exception Full
(*@ function limit : int = 10 *)
(*@ predicate counter (c : t) (n : int) = c.n |-> n ** n <= limit *)
let step = 1
let next n = n + step
let bump c =
  (*@ requires counter c ?n ** n < 10  ensures counter c (n + 1) *)
  c.n <- next c.n
let twice c =
  (*@ requires counter c 0  ensures counter c 2 *)
  bump c; bump c
let apart x =
  (*@ ensures result > x *)
  x + 1
";

pub fn tests() -> Vec<Trial> {
    support::named![
        "cache":
        a_second_run_proves_nothing,
        an_edit_to_a_body_proves_only_its_function,
        an_edit_reaches_all_that_depend_on_it,
        moved_items_are_reported_at_their_new_places,
        an_interface_is_a_dependency,
        callers_depend_on_what_a_body_may_open,
        options_are_part_of_the_key,
        no_cache_neither_reads_nor_writes,
        a_damaged_entry_is_a_miss,
        concurrent_runs_share_a_cache,
        the_queue_proves_only_the_edited_function,
        shards_split_the_items,
    ]
}

fn raw(folder: &Path, options: &[&str]) -> Value {
    let arguments =
        [&["verify", "--json", "--stats", "--cache-dir", "store", "."], options].concat();
    serde_json::from_str(&vantage::run(folder, &arguments).stdout).unwrap()
}

fn names(report: &Value, keep: impl Fn(&Value) -> bool) -> Vec<String> {
    let items = report["items"].as_array().unwrap().iter().filter(|item| keep(item));
    items.map(|item| item["name"].as_str().unwrap().to_owned()).collect()
}

fn verdict(report: &Value) -> String {
    let items = report["items"].as_array().unwrap().iter();
    let items =
        Vec::from_iter(items.map(|it| [&it["name"], &it["file"], &it["line"], &it["status"]]));
    let [status, diagnostics, assumptions, races] =
        ["status", "diagnostics", "assumptions", "races"].map(|key| &report[key]);
    format!("{status} {items:?} {diagnostics} {assumptions} {races}")
}

/// The items that were proved anew. The report must be that of a run with no cache.
#[track_caller]
fn proved(folder: &TempDir, options: &[&str]) -> Vec<String> {
    let report = raw(folder.path(), options);
    assert_eq!(
        verdict(&report),
        verdict(&raw(folder.path(), &[options, &["--no-cache"]].concat()))
    );
    names(&report, |item| item["cached"] != true && item["status"] != "unspecified")
}

fn warm(files: &[(&str, &str)]) -> TempDir {
    let folder = folder_with(files);
    let report = raw(folder.path(), &[]);
    assert_eq!(report["status"], "ok", "{report:#}");
    folder
}

#[track_caller]
fn edit(folder: &TempDir, file: &str, old: &str, new: &str) {
    let path = folder.path().join(file);
    let text = fs::read_to_string(&path).unwrap();
    assert!(text.contains(old), "no `{old}`");
    fs::write(path, text.replacen(old, new, 1)).unwrap();
}

fn entries(folder: &TempDir) -> Vec<std::path::PathBuf> {
    let inside = |path: &Path| {
        Vec::from_iter(fs::read_dir(path).into_iter().flatten().map(|it| it.unwrap().path()))
    };
    inside(&folder.path().join("store")).iter().flat_map(|path| inside(path)).collect()
}

fn a_second_run_proves_nothing() {
    let folder = warm(&[("a.ml", COUNTER)]);
    assert_eq!(proved(&folder, &[]), [""; 0]);
    assert_eq!(raw(folder.path(), &[])["statistics"]["queries"], 0);
}

fn an_edit_to_a_body_proves_only_its_function() {
    let folder = warm(&[("a.ml", COUNTER)]);
    edit(&folder, "a.ml", "c.n <- next c.n", "let old = c.n in\n  c.n <- next old");
    assert_eq!(proved(&folder, &[]), ["bump"]);
}

fn an_edit_reaches_all_that_depend_on_it() {
    let edits: [(_, _, &[_]); 6] = [
        ("n + step", "n - step", &["bump"]),
        ("step = 1", "step = 2", &["bump"]),
        ("n < 10", "n < 1", &["bump", "twice"]),
        ("n <= limit", "n < limit", &["bump", "twice"]),
        ("int = 10", "int = 1", &["bump", "twice"]),
        ("let apart", "let ( + ) = ( - )\nlet apart", &["apart"]),
    ];
    for (old, new, affected) in edits {
        let folder = warm(&[("a.ml", COUNTER)]);
        edit(&folder, "a.ml", old, new);
        assert_eq!(proved(&folder, &[]), affected, "{new}");
        assert_eq!(raw(folder.path(), &[])["status"], "failed", "{new}");
    }
}

fn moved_items_are_reported_at_their_new_places() {
    let text = "let given x =\n  (*@ trusted ensures result = x *)\n  x\n\
                let user x =\n  (*@ requires x > 0 ** x < 0 *)\n  given x\n";
    let folder = warm(&[("a.ml", text)]);
    edit(&folder, "a.ml", "let given", "(* A comment. *)\nlet unrelated y = (y, y)\n\nlet given");
    fs::rename(folder.path().join("a.ml"), folder.path().join("b.ml")).unwrap();
    assert_eq!(proved(&folder, &[]), [""; 0]);
    let report = raw(folder.path(), &[]);
    assert_eq!(report["diagnostics"][0]["start"]["line"], 8);
    assert_eq!(report["assumptions"][1]["line"], 5);
}

fn an_interface_is_a_dependency() {
    let folder = warm(&[
        ("a.mli", "val up : int -> int\n(*@ r = up x  ensures r > x *)\n"),
        ("a.ml", "let up x = x + 1\n"),
        ("b.ml", "let user x =\n  (*@ ensures result > x *)\n  A.up x\n"),
    ]);
    edit(&folder, "a.ml", "x + 1", "x + 2");
    assert_eq!(proved(&folder, &[]), ["up"]);
    edit(&folder, "a.mli", "r > x", "r >= x");
    assert_eq!(proved(&folder, &[]), ["up", "user"]);
}

fn callers_depend_on_what_a_body_may_open() {
    let text = "(*@ invariant cell (a : int Atomic.t) = a |=> ?n *)
(*@ lemma peek (a : int Atomic.t) requires cell a proof assert true *)
let get a =
  (*@ requires cell a *)
  (*@ open cell a; peek a *)
  Atomic.get a
";
    let folder = warm(&[("a.ml", text)]);
    edit(&folder, "a.ml", "assert true", "open cell a");
    assert_eq!(proved(&folder, &[]), ["peek", "get"]);
    assert_eq!(raw(folder.path(), &[])["diagnostics"][0]["code"], "reentrancy");
}

fn options_are_part_of_the_key() {
    let folder = warm(&[("a.ml", COUNTER)]);
    for options in [&["--check-overflow"][..], &["--rlimit", "2000000"]] {
        assert_eq!(proved(&folder, options), ["bump", "twice", "apart"]);
    }
}

fn no_cache_neither_reads_nor_writes() {
    let folder = folder_with(&[("a.ml", COUNTER)]);
    raw(folder.path(), &["--no-cache"]);
    assert!(!folder.path().join("store").exists());
    let report = raw(warm(&[("a.ml", COUNTER)]).path(), &["--no-cache"]);
    assert_eq!(names(&report, |item| item["cached"] == true), [""; 0]);
}

fn a_damaged_entry_is_a_miss() {
    let damages: [fn(String, &str) -> String; 4] = [
        |_, _| String::new(),
        |text, _| text[..text.len() / 2].to_owned(),
        |text, _| text.replace("Verified", "Trusted"),
        |_, other| other.to_owned(),
    ];
    let folder = warm(&[("a.ml", COUNTER)]);
    for damage in damages {
        let paths = entries(&folder);
        let texts = Vec::from_iter(paths.iter().map(|path| fs::read_to_string(path).unwrap()));
        for (index, path) in paths.iter().enumerate() {
            fs::write(path, damage(texts[index].clone(), &texts[(index + 1) % texts.len()]))
                .unwrap();
        }
        assert_eq!(proved(&folder, &[]), ["bump", "twice", "apart"]);
    }
    assert_eq!(proved(&folder, &[]), [""; 0]);
}

fn concurrent_runs_share_a_cache() {
    let folder = folder_with(&[("a.ml", COUNTER)]);
    let start = |_| {
        let mut run = vantage::command(folder.path(), &["verify", "--cache-dir", "store", "a.ml"]);
        run.stdout(Stdio::null()).spawn().unwrap()
    };
    for mut run in Vec::from_iter((0..6).map(start)) {
        assert!(run.wait().unwrap().success());
    }
    assert_eq!(entries(&folder).len(), 3);
    assert_eq!(proved(&folder, &[]), [""; 0]);
}

fn the_queue_proves_only_the_edited_function() {
    let [code, interface] =
        ["ml", "mli"].map(|kind| support::read(format!("examples/bounded_queue.{kind}")));
    let folder = warm(&[("queue2.ml", &code), ("queue2.mli", &interface)]);
    edit(
        &folder,
        "queue2.ml",
        "let h = Atomic.get q.head in",
        "let _spare = 1 + 1 in\n  let h = Atomic.get q.head in",
    );
    let report = raw(folder.path(), &[]);
    assert_eq!(
        names(&report, |item| item["cached"] != true && item["status"] == "verified"),
        ["try_enqueue"]
    );
}

fn shards_split_the_items() {
    let folder = folder_with(&[("a.ml", COUNTER), ("b.ml", &COUNTER.replace("x + 1", "x"))]);
    let mut whole = names(&raw(folder.path(), &[]), |_| true);
    let shards = ["1/3", "2/3", "3/3"].map(|shard| raw(folder.path(), &["--shard", shard]));
    let mut parts = Vec::from_iter(shards.iter().flat_map(|report| names(report, |_| true)));
    whole.sort();
    parts.sort();
    assert_eq!(parts, whole);
    assert_eq!(shards.iter().filter(|report| report["status"] == "failed").count(), 1);
    assert_eq!(raw(folder.path(), &["--shard", "40/40"])["status"], "ok");
    for wrong in ["0/3", "4/3", "3", "1/0"] {
        assert_eq!(vantage::run(folder.path(), &["verify", "--shard", wrong, "."]).exit, 2);
    }
}
