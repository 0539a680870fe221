//! `vantage check`: what it lists, and that it reads OCaml as OCaml does.

use crate::support::{
    self, folder_with, marks, ocaml,
    report::{Report, Severity, Status, Verdict},
    vantage::{check, verify},
};
use libtest_mimic::Trial;
use std::{collections::BTreeMap, fs, path::Path};

const MIXED: &str = "type t = A | B
let swap = function A -> B | B -> A
let area r = 3.14 *. r
let table = Somewhere.create ()
let larger a b = area a > area b
let counter = ref 0
";

pub fn tests() -> Vec<Trial> {
    let mut all = support::named!["check":
        each_item_is_listed_with_its_status,
        an_unsupported_item_with_a_contract_is_an_error,
        only_what_a_proof_needs_fails_verify,
        an_interface_is_checked_alone,
        ill_typed_programs_get_a_span,
        an_endless_loop_has_the_type_that_is_expected,
        the_standard_library_parses,
        an_open_hides_every_value_of_the_real_module,
    ];
    all.extend(support::test_each("check::types::examples", "examples", types_agree_with_ocaml));
    all.extend(support::test_each("check::types", "tests/programs", types_agree_with_ocaml));
    all
}

fn check_text(source: &str) -> Report {
    check(folder_with(&[("a.ml", source)]).path(), &["a.ml"])
}

fn each_item_is_listed_with_its_status() {
    let report = check_text(MIXED);
    report.assert_verdict(Verdict::Ok);
    let items = report.items.iter().map(|item| (&*item.name, item.status, item.ty.as_deref()));
    let expected = [
        ("t", Status::Supported, None),
        ("swap", Status::Supported, Some("t -> t")),
        ("area", Status::Unsupported, None),
        ("table", Status::Unsupported, None),
        ("larger", Status::Unsupported, None),
        ("counter", Status::Supported, Some("int ref")),
    ];
    assert_eq!(Vec::from_iter(items), expected);
    let reasons = report.diagnostics.iter().map(|it| (it.severity, &*it.code, it.line()));
    let warning = |line| (Severity::Warning, "unsupported", Some(line));
    assert_eq!(Vec::from_iter(reasons), [3, 4, 5].map(warning));
}

fn an_unsupported_item_with_a_contract_is_an_error() {
    assert_eq!(check_text("let f x = (*@ ensures true *) lazy x").codes(), ["unsupported"]);
    let files = [
        ("a.ml", "let f x = ignore (lazy x)"),
        ("a.mli", "val f : 'a -> unit (*@ ensures true *)"),
    ];
    for run in [check, verify] {
        assert_eq!(run(folder_with(&files).path(), &["a.ml"]).codes(), ["unsupported"]);
    }
}

fn only_what_a_proof_needs_fails_verify() {
    let verdict = |rest: &str| {
        let source = format!("let next x = (*@ ensures result > x *) x + 1\n{rest}");
        let report = verify(folder_with(&[("a.ml", source)]).path(), &["a.ml"]);
        assert_eq!(report.items[0].status, Status::Verified);
        report.status
    };
    assert_eq!(verdict("let pi = 3.14 let log x = Logs.info x class c = object end"), Verdict::Ok);
    assert_eq!(verdict("module M = Map.Make (Int)"), Verdict::Ok);
    assert_eq!(verdict("module rec M : sig end = struct let f x = x end"), Verdict::Ok);
    for effect in [
        "let () = print_float 1.",
        "module rec M : sig end = struct let () = assert false end",
        "class c = let () = assert false in object end",
        "module F (X : sig end) = struct let () = assert false end module N = F (Buffer)",
    ] {
        assert_eq!(verdict(effect), Verdict::Invalid, "{effect}");
    }
    assert_eq!(verdict("module M = Map.Make (struct let () = assert false end)"), Verdict::Invalid);
}

fn an_interface_is_checked_alone() {
    let folder = folder_with(&[("a.mli", "val f : x:int -> [ `A ]"), ("b.mli", "val f : nothing")]);
    check(folder.path(), &["a.mli"]).assert_verdict(Verdict::Ok);
    assert_eq!(check(folder.path(), &["b.mli"]).codes(), ["type"]);
}

fn ill_typed_programs_get_a_span() {
    for source in [
        "let f ~x = x + 1\nlet y = f ~z:1 + 1",
        "let f ?(x = 1) () = x\nlet y = f ~x:true ()",
        "let apply f = f ~x:1\nlet y = apply (fun ~z -> z)",
        "let f = function `A -> 1\nlet y = f `B",
        "let f = function `A n -> n + 1\nlet y = f (`A true)",
        "type _ t = I : int t\nlet f : type a. a t -> a = function I -> true",
        "type t = Any : 'a -> t\nlet f x = match x with Any y -> y",
        "let one = 1\nlet f (type a) (x : a) = x + one",
        "let r = ref []\nlet f : 'a. 'a -> unit = fun x -> r := [ x ]",
        "type t = A of { x : int }\nlet f (A r) = r.y",
        "module type S = sig val f : a:int -> b:int -> int\n(*@ r = f ~b ~a ensures r = a *) end",
        "type t = A | B\ntype u = t = B | A",
        "type t = int\ntype u = A of t * t [@@unboxed]",
        "type t = { mutable x : int }\nlet f r = [%atomic.loc r.x]",
    ] {
        let report = check_text(source);
        let errors: Vec<_> = report.errors().map(|it| (&*it.code, it.line())).collect();
        assert_eq!(errors, [("type", Some(2))], "{source}");
    }
}

/// Not in tests/programs, since OCaml before 5.2 rejects it.
fn an_endless_loop_has_the_type_that_is_expected() {
    let codes = |condition: &str, claim: &str| {
        let source = format!(
            "exception Found of int
let find n : int = (*@ ensures {claim} *)
  try while {condition} do if n > 0 then raise (Found n) done with Found k -> k"
        );
        let report = verify(folder_with(&[("a.ml", source)]).path(), &["a.ml"]);
        report.codes().join(" ")
    };
    assert_eq!(codes("true", "result > 0"), "");
    assert_eq!(codes("true", "result > 1"), "postcondition");
    assert_eq!(codes("n < 9", "result > 0"), "type");
}

/// Each file has a folder of its own, so that no fault of another keeps it from being read.
fn the_standard_library_parses() {
    let sources = ["ml", "mli"].map(|extension| support::files(ocaml::library(), extension));
    let copies = sources.iter().flatten().enumerate().map(|(index, path)| {
        (format!("{index}/{}", path.file_name().unwrap().display()), fs::read(path).unwrap())
    });
    let copies: Vec<_> = copies.collect();
    assert!(sources.iter().all(|all| all.len() > 50), "the library's sources are not installed");
    let folder = folder_with(&Vec::from_iter(copies.iter().map(|(name, text)| (&**name, text))));
    let report = check(folder.path(), &Vec::from_iter(copies.iter().map(|(name, _)| &**name)));
    let unread: Vec<_> = report.errors().filter(|error| error.code != "type").collect();
    assert!(unread.is_empty(), "{unread:#?}");
}

/// Otherwise a proof would be about an earlier definition that OCaml does not run.
fn an_open_hides_every_value_of_the_real_module() {
    let mut files = Vec::new();
    for module in vantage_specs::MODULES {
        let interface = ocaml::library().join(module.name.to_lowercase()).with_extension("mli");
        let Ok(text) = fs::read_to_string(interface) else { continue };
        // Some interfaces do not indent the values of their submodules.
        let mut is_inner = false;
        let declared = text
            .lines()
            .filter(|line| {
                is_inner |= line.starts_with("module ") && line.ends_with("sig");
                is_inner &= !line.starts_with("end");
                !is_inner
            })
            .filter_map(|line| line.strip_prefix("val ").or(line.strip_prefix("external ")));
        let names = declared.filter_map(|rest| {
            rest.split([' ', ':']).next().filter(|name| name.starts_with(char::is_lowercase))
        });
        let uses =
            names.map(|name| format!("let {name} = `Mine let {name} = {}.({name})\n", module.name));
        files.push((format!("uses_{}.ml", module.name), String::from_iter(uses)));
    }
    let folder = folder_with(&Vec::from_iter(files.iter().map(|(name, text)| (&**name, text))));
    let report = check(folder.path(), &["."]);
    report.assert_verdict(Verdict::Ok);
    let mine = report.items.iter().filter(|item| item.ty.as_deref() == Some("[> `Mine ]"));
    let lines = mine.map(|item| (&item.file, item.line, &item.name));
    let lines: Vec<_> = lines.collect();
    let visible: Vec<_> =
        lines.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect();
    assert!(lines.len() > 300 && visible.is_empty(), "{visible:#?}");
}

/// Each checker's types are given to the other as a signature, so that each is an instance of the
/// other. Annotations are left out, since a contract may narrow a type.
fn types_agree_with_ocaml(path: &Path) {
    let source = support::read(path);
    if marks::verdict(&marks::parse(&source)) == Verdict::Invalid {
        return;
    }
    let (sources, name) = (support::root().join(path.parent().unwrap()), path.file_name().unwrap());
    let name = name.to_str().unwrap();
    let is_example = path.starts_with("examples");
    let mut files =
        if is_example { ocaml::with_dependencies(&sources, &[name]) } else { Vec::new() };
    files.retain(|file| !file.starts_with(name));
    let plain =
        |file: String| (support::read(sources.join(&file)).replace("(*@", "(* Off: "), file);
    let mut files: Vec<_> = files.into_iter().map(plain).collect();
    files.push((plain(name.to_owned()).0, "program.ml".to_owned()));
    let name = "program.ml";
    let folder = folder_with(&Vec::from_iter(files.iter().map(|(text, file)| (&**file, text))));
    let code = folder.path().join(name);

    let ours = check(folder.path(), &[name]);
    assert!(ours.diagnostics.is_empty(), "{:#?}", ours.diagnostics);
    let printed = ocaml::interface(folder.path(), name).replace("Ocaml5.", "").replace("\n ", " ");
    let theirs = printed.lines().filter_map(|line| line.strip_prefix("val ")?.split_once(" : "));
    let theirs: BTreeMap<_, _> = theirs.filter(|(name, _)| !name.starts_with('(')).collect();
    let ours = ours.items.iter().filter(|item| theirs.contains_key(&*item.name));
    let ours: BTreeMap<_, _> = ours.filter_map(|it| Some((&*it.name, it.ty.as_deref()?))).collect();
    let weak =
        |all: &BTreeMap<&str, &str>| Vec::from_iter(all.values().map(|ty| ty.contains("'_")));
    assert_eq!(weak(&ours), weak(&theirs), "{ours:#?}\n{theirs:#?}");

    let text = fs::read_to_string(&code).unwrap();
    let claim = |types: &BTreeMap<&str, &str>| {
        let claims = types.iter().filter(|(_, ty)| !ty.contains("'_")).map(|(name, ty)| {
            format!("module _ : sig val {name} : {ty} end = struct let {name} = {name} end\n")
        });
        fs::write(&code, format!("{text}\n{}", String::from_iter(claims))).unwrap();
    };
    claim(&ours);
    ocaml::assert_modules_compile(folder.path(), &[name]);
    claim(&theirs);
    let matched = check(folder.path(), &[name]);
    assert!(matched.diagnostics.is_empty(), "{:#?}", matched.diagnostics);
}
