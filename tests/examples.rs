//! Each file of examples/ verifies with nothing taken on trust, explores clean, and runs as OCaml.
//!
//! An example may have an interface, and may use the modules beside it.

use crate::support::{
    self, ocaml,
    report::{Status, Verdict},
    vantage,
};
use libtest_mimic::Trial;
use std::collections::BTreeSet;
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

const GHOST_EXAMPLES: [&str; 5] = [
    "rwlock.ml",
    "hash_table.ml",
    "peterson_refinement.ml",
    "peterson_barriers.ml",
    "racy_cache.ml",
];

const STRUCTURES: [&str; 7] = [
    "michael_scott_queue.ml",
    "two_list_queue.ml",
    "spsc_queue.ml",
    "four_slot.ml",
    "semaphore.ml",
    "once.ml",
    "barrier.ml",
];

/// Its domains never end, so it is compiled and searched, but not run.
const ENDLESS: &str = "peterson_refinement.ml";

/// It is searched with races allowed.
pub const RACY: &str = "racy_cache.ml";

pub fn tests() -> Vec<Trial> {
    let mut tests = support::test_each("examples::verify", "examples", verifies);
    tests.extend(support::test_each("examples::run", "examples", runs));
    tests.extend(support::test_each(
        "examples::explore",
        "examples",
        has_a_client_that_explores_clean,
    ));
    tests.push(support::test("examples::nothing_assumed".to_owned(), nothing_is_assumed));
    tests.push(support::test("examples::annotation_ratio".to_owned(), || {
        annotations_are_short(&LOCK_EXAMPLES, 2.0);
        annotations_are_short(&GHOST_EXAMPLES, 4.0);
        annotations_are_short(&STRUCTURES, 2.5);
    }));
    tests.push(support::test("examples::permitted_races".to_owned(), races_are_those_permitted));
    tests.push(support::test("examples::plain_peterson".to_owned(), peterson_needs_atomics));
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
    let folder = support::root().join("examples");
    match name(path) {
        ENDLESS => ocaml::assert_modules_compile(&folder, &[ENDLESS]),
        file => drop(ocaml::run_module(&folder, file)),
    }
}

/// The lines at which `explore` finds a race are those that `verify` lists.
fn races_are_those_permitted() {
    let permitted = vantage::verify(support::root(), &["examples"]).races;
    assert!(
        permitted.iter().all(|race| race.file.as_ref().unwrap().ends_with(RACY)),
        "{permitted:?}"
    );
    let search = vantage::explore(&support::root().join("examples"), &["--allow-races", RACY]);
    let steps = search.diagnostics.iter().flat_map(|race| race.trace.iter().flatten());
    let places = steps.filter(|step| step.races_with.is_some()).map(|step| step.line);
    assert_eq!(
        BTreeSet::from_iter(places),
        permitted.iter().filter_map(|race| race.line).collect()
    );
}

/// Ridge's own program has plain references, which is right only under sequential consistency.
fn peterson_needs_atomics() {
    let mut source = support::read(Path::new("examples").join(ENDLESS));
    for (atomic, plain) in [
        ("turn = Atomic.make", "turn = ref"),
        ("try_f = Atomic.make", "try_f = ref"),
        ("try_t = Atomic.make", "try_t = ref"),
        ("Atomic.set (trys id)", "trys id :="),
        ("Atomic.set turn", "turn :="),
        ("Atomic.get turn", "!turn"),
        ("Atomic.get (trys", "!(trys"),
        ("turn |=> ?t", "turn |-> ?t at bottom"),
        ("try_f |=> ?f", "try_f |-> ?f at bottom"),
        ("try_t |=> ?u", "try_t |-> ?u at bottom"),
    ] {
        assert!(source.contains(atomic), "{atomic}");
        source = source.replace(atomic, plain);
    }
    ocaml::assert_compiles(&source);
    let folder = support::folder_with(&[("plain.ml", &source)]);
    let proof = vantage::verify(folder.path(), &["plain.ml"]);
    proof.assert_verdict(Verdict::Failed);
    assert!(proof.codes().iter().all(|code| *code == "no-permission"), "{proof}");
    let explore =
        |options: &[&str]| vantage::explore(folder.path(), &[options, &["plain.ml"]].concat());
    assert_eq!(explore(&[]).codes(), ["data-race"]);
    assert!(explore(&["--allow-races"]).codes().contains(&"assertion"));
    explore(&["--model", "sc", "--allow-races"]).assert_verdict(Verdict::Ok);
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
    let options = (name(path) == RACY).then_some("--allow-races");
    let report = vantage::explore(
        support::root(),
        &[options.as_slice(), &[path.to_str().unwrap()]].concat(),
    );
    if report.codes() == ["nothing-to-verify"] {
        return false;
    }
    report.assert_verdict(Verdict::Ok);
    report.states > Some(3)
        && report.outcomes.is_some_and(|all| all.is_empty() == (name(path) == ENDLESS))
}

fn name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

fn annotations_are_short(examples: &[&str], ratio: f64) {
    let arguments = [&["--stats"], examples].concat();
    let report = vantage::verify(&support::root().join("examples"), &arguments);
    let files = &report.statistics.as_ref().unwrap().files;
    report.assert_verdict(Verdict::Ok);
    let code: usize = files.iter().map(|file| file.code_tokens).sum();
    let annotations: usize = files.iter().map(|file| file.annotation_tokens).sum();
    let is_short = annotations as f64 <= ratio * code as f64;
    assert!(is_short, "{annotations} tokens of annotations for {code} of code");
}
