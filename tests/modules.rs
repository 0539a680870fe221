//! Programs of several modules.
//!
//! Each `.txt` file under tests/modules/ is a folder: a line `--- NAME` starts a file, and the text
//! before the first says what the case shows. The files are verified in one run, which must get
//! exactly the errors that are [`marks`] in them. Unless some mark is for bad input, OCaml must
//! accept them too.

use crate::support::{
    self, folder_with, marks, named, ocaml,
    report::{Report, Verdict},
    vantage::{explore, verify},
};
use libtest_mimic::Trial;
use std::path::Path;

pub fn tests() -> Vec<Trial> {
    let mut tests = named!("modules":
        an_unproved_module_is_assumed,
        a_module_that_fails_is_still_assumed,
        a_module_is_assumed_though_no_contract_of_it_is_used,
        what_a_module_trusts_is_listed,
        a_filler_is_assumed_to_meet_no_hidden_race,
        an_exception_is_assumed_to_keep_its_ghost_fields_in_sight,
        a_signature_does_not_prove_what_it_promises,
        a_contract_from_a_signature_is_proved_by_its_module,
        other_folders_are_searched_on_request,
        a_name_means_one_module_throughout,
        a_link_is_a_module_of_its_own,
        a_functor_is_proved_once,
        a_search_runs_the_code_behind_an_interface,
        each_application_of_a_functor_has_its_own_state,
    );
    for path in support::files("tests/modules", "txt") {
        let name = format!("modules::{}", path.file_stem().unwrap().display());
        tests.push(support::test(name, move || check(&path)));
    }
    tests
}

fn check(path: &Path) {
    let text = support::read(path);
    let files: Vec<_> =
        text.split("\n--- ").skip(1).map(|file| file.split_once('\n').unwrap()).collect();
    let names: Vec<_> = files.iter().map(|file| file.0).collect();
    let marks: Vec<_> =
        files.iter().flat_map(|(name, source)| marks::parse_file(name, source)).collect();
    let folder = folder_with(&files);
    if marks::verdict(&marks) != Verdict::Invalid {
        ocaml::assert_modules_compile(folder.path(), &names);
    }
    marks::assert_met(&marks, &verify(folder.path(), &names));
}

const INTERFACE: (&str, &str) = ("sign.mli", "val one : unit -> int (*@ ensures result > 0 *)");
const CODE: (&str, &str) = ("sign.ml", "let one () = 1");
const CLIENT: (&str, &str) = ("main.ml", "let () = assert (Sign.one () > 0)");

/// The assumptions that have a place start with these texts, in any order.
#[track_caller]
fn assert_assumes(report: &Report, expected: &[&str]) {
    let placed = report.assumptions.iter().filter(|assumed| assumed.file.is_some());
    let found: Vec<_> = placed.map(|assumed| &assumed.message).collect();
    let is_found = |start: &&str| found.iter().any(|message| message.starts_with(start));
    assert!(found.len() == expected.len() && expected.iter().all(is_found), "{found:?}\n{report}");
}

fn an_unproved_module_is_assumed() {
    let no_interface = ("sign.ml", "let one () = (*@ ensures result > 0 *) 1");
    for files in [&[INTERFACE, CODE, CLIENT][..], &[INTERFACE, CLIENT], &[no_interface, CLIENT]] {
        let report = verify(folder_with(files).path(), &["main.ml"]);
        report.assert_verdict(Verdict::Ok);
        assert_assumes(&report, &["`Sign.one` meets", "the module `Sign`"]);
    }
    for files in [&[INTERFACE, CODE, CLIENT][..], &[no_interface, CLIENT]] {
        let report = verify(folder_with(files).path(), &["."]);
        report.assert_verdict(Verdict::Ok);
        assert_assumes(&report, &[]);
    }
}

fn a_module_that_fails_is_still_assumed() {
    for (code, verdict) in [("let one () = 0", Verdict::Failed), ("", Verdict::Invalid)] {
        let report = verify(folder_with(&[INTERFACE, ("sign.ml", code), CLIENT]).path(), &["."]);
        report.assert_verdict(verdict);
        assert_assumes(&report, &["`Sign.one` meets", "the module `Sign`"]);
    }
}

fn a_module_is_assumed_though_no_contract_of_it_is_used() {
    let folder = folder_with(&[
        ("start.ml", "let n = 1 let () = assert false"),
        ("main.ml", "let () = assert (Start.n = 1)"),
    ]);
    assert_assumes(&verify(folder.path(), &["main.ml"]), &["the module `Start`"]);
    assert_eq!(verify(folder.path(), &["."]).codes(), ["assertion"]);
}

fn what_a_module_trusts_is_listed() {
    for (code, assumption) in [
        ("let one () = (*@ ensures result > 0 trusted *) 0", "`one` meets"),
        ("let one () = (*@ assume false *) 0", "this `assume`"),
    ] {
        let folder = folder_with(&[INTERFACE, ("sign.ml", code), CLIENT]);
        assert_assumes(&verify(folder.path(), &["."]), &[assumption]);
    }
}

fn a_filler_is_assumed_to_meet_no_hidden_race() {
    let interface =
        ("peek.mli", "val peek : string ref -> string (*@ s = peek r  requires r |-> _ *)");
    let code = (
        "peek.ml",
        "(*@ invariant racy (r : string ref) = r |-> history _ *)
         let peek (r : string ref) = (*@ requires r |-> _ *) (*@ share racy r *) !r",
    );
    for (first, assumptions) in [("Obj.magic ()", &["no racy read"][..]), ("\"\"", &[])] {
        let client = format!("let () = let r = ref ({first}) in r := \"a\"; ignore (Peek.peek r)");
        let folder = folder_with(&[interface, code, ("main.ml", &client)]);
        let report = verify(folder.path(), &["."]);
        report.assert_verdict(Verdict::Ok);
        assert_assumes(&report, assumptions);
    }
}

fn an_exception_is_assumed_to_keep_its_ghost_fields_in_sight() {
    let plain = ("{ x : int }", "{ x = 1 }", &[][..]);
    let marked = (
        "{ x : int (*@ field g : int *) }",
        "{ x = 1 (*@ field g = 0 *) }",
        &["`E` takes no ghost field"][..],
    );
    for (ty, value, assumptions) in [plain, marked] {
        let code = format!("type t = {ty} exception E of t let make () = E {value}");
        let interface = ("m.mli", "val make : unit -> exn (*@ ensures true *)");
        let report = verify(folder_with(&[interface, ("m.ml", &code)]).path(), &["."]);
        report.assert_verdict(Verdict::Ok);
        assert_assumes(&report, assumptions);
    }
}

const SIGNATURE: (&str, &str) = (
    "api.ml",
    "module type S = sig
       (*@ function size (x : int) : int ensures result > 0  lemma fact (x : int) ensures true *)
       val one : int -> int (*@ r = one x  ensures r = size x *)
     end",
);
const INSTANCE: [(&str, &str); 2] = [
    ("sign.mli", "include Api.S"),
    (
        "sign.ml",
        "(*@ function size (x : int) : int = 1 *) let rec one x = if x > 0 then one 0 else 1",
    ),
];

fn a_signature_does_not_prove_what_it_promises() {
    let client = ("main.ml", "let () = (*@ Sign.fact 0 *) assert (Sign.one 0 > 0)");
    let folder = folder_with(&[SIGNATURE, INSTANCE[0], INSTANCE[1], client]);
    let report = verify(folder.path(), &["api.ml", "main.ml"]);
    assert_assumes(&report, &["`Sign.size`", "`Sign.fact`", "`Sign.one`", "the module `Sign`"]);
    assert_assumes(&verify(folder.path(), &["."]), &[]);
}

fn a_contract_from_a_signature_is_proved_by_its_module() {
    let functor = "module F (X : Api.S) = struct let f () = (*@ ensures result > 0 *) X.one 0 end";
    let folder = folder_with(&[SIGNATURE, INSTANCE[0], INSTANCE[1], ("main.ml", functor)]);
    let report = verify(folder.path(), &["sign.ml", "main.ml"]);
    report.assert_verdict(Verdict::Ok);
    assert_assumes(&report, &["the module `Api`"]);
}

fn other_folders_are_searched_on_request() {
    let folder = folder_with(&[("lib/sign.mli", INTERFACE.1), ("lib/sign.ml", CODE.1), CLIENT]);
    for run in [verify, explore] {
        assert_eq!(run(folder.path(), &["main.ml"]).codes(), ["type"]);
        run(folder.path(), &["-I", "lib", "main.ml"]).assert_verdict(Verdict::Ok);
        assert_eq!(run(folder.path(), &["-I", "lib", "-I", "nowhere", "main.ml"]).codes(), ["io"]);
    }
    assert_assumes(&verify(folder.path(), &["-I", "lib", "main.ml", "lib"]), &[]);
}

/// The contract of `size` is proved of the library's `Array`, and must not be read of the client's.
fn a_name_means_one_module_throughout() {
    let folder = folder_with(&[
        (
            "lib/size.ml",
            "let size a = (*@ ensures result = Array.length a *) Stdlib.Array.length a",
        ),
        ("app/array.ml", "let length _ = 7"),
        ("app/main.ml", "let seven = Array.length () let () = assert (Size.size [| 1 |] = 7)"),
    ]);
    let report = verify(folder.path(), &["-I", "lib", "app", "lib"]);
    assert_eq!(report.codes(), ["type"], "\n{report}");
    assert!(report.errors().all(|error| error.mentions("not the same module")), "{report}");
}

fn a_link_is_a_module_of_its_own() {
    let folder = folder_with(&[
        ("a/n.ml", "let n = 1"),
        ("b/n.ml", "let n = 2"),
        ("a/one.ml", "let one () = (*@ ensures result = 1 *) N.n"),
    ]);
    std::os::unix::fs::symlink("../a/one.ml", folder.path().join("b/one.ml")).unwrap();
    verify(folder.path(), &["a"]).assert_verdict(Verdict::Ok);
    assert_eq!(verify(folder.path(), &["a", "b"]).codes(), ["postcondition"]);
}

const COUNTER: (&str, &str) = (
    "counter.ml",
    "module Make () = struct
       let count = ref 0
       let next () = (*@ requires count |-> ?n  ensures count |-> n + 1 ** result = n + 1 *)
         incr count; !count
     end",
);

fn a_functor_is_proved_once() {
    let main = "module A = Counter.Make () module B = Counter.Make ()
        let () = assert (A.next () = 1 && B.next () = 1)";
    let report = verify(folder_with(&[COUNTER, ("main.ml", main)]).path(), &["."]);
    report.assert_verdict(Verdict::Ok);
    let proofs = report.items.iter().filter(|item| item.name.ends_with("next"));
    assert_eq!(proofs.map(|item| &item.name).collect::<Vec<_>>(), ["Make.next"]);
}

fn a_search_runs_the_code_behind_an_interface() {
    explore(folder_with(&[INTERFACE, CODE, CLIENT]).path(), &["."]).assert_verdict(Verdict::Ok);
    let wrong = folder_with(&[INTERFACE, ("sign.ml", "let one () = 0"), CLIENT]);
    assert_eq!(explore(wrong.path(), &["main.ml"]).codes(), ["assertion"]);
    let no_code = folder_with(&[INTERFACE, CLIENT]);
    assert_eq!(explore(no_code.path(), &["main.ml"]).codes(), ["unsupported"]);
}

fn each_application_of_a_functor_has_its_own_state() {
    let search = |second: &str| {
        let main = format!(
            "module A = Counter.Make () module B = {second}
             let () = let d = Domain.spawn A.next in let n = B.next () in print_int (n + Domain.join d)"
        );
        explore(folder_with(&[COUNTER, ("main.ml", &main)]).path(), &["main.ml"])
    };
    assert_eq!(search("Counter.Make ()").outcomes.unwrap(), ["2"]);
    let shared = search("A");
    assert_eq!(shared.codes(), ["data-race"]);
    assert!(shared.errors().all(|error| error.file.as_deref() == Some("counter.ml")), "{shared}");
}
