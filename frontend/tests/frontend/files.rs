use crate::support::{
    FIRST_FILE, check_files, check_files_with, checked, exports, function, library,
};
use vantage_frontend::core::*;
use vantage_frontend::span::FileId;
use vantage_frontend::{Part, Unit, compile, compile_module_code, count_tokens, dependencies};

const INTERFACE: &str = "type 'a t
    (*@ invariant queue (q : 'a t)
        objective predicate is_queue (q : 'a t) (tail : view) (items : ('a * view) list)
        predicate is_empty (q : 'a t) = is_queue q _ [] *)
    val make : int -> 'a t
    (*@ q = make capacity  requires capacity > 0  ensures queue q ** is_empty q *)
    val push : 'a t -> 'a -> bool
    (** Documentation. *)
    (*@ done_ = push q x  given v : view  requires queue q ** seen v
        atomic requires is_queue q ?tail ?items *)
    (*@ atomic ensures is_queue q tail (if done_ then items @ [(x, v)] else items) *)";

const CODE: &str = "type 'a t = { cell : 'a list Atomic.t }
    (*@ invariant queue (q : 'a t) = true
        predicate is_queue (q : 'a t) (tail : view) (items : ('a * view) list) = q.cell |=> _ carries tail *)
    let make _ = { cell = Atomic.make [] } (*@ assert is_empty result *)
    let rec push { cell } item =
      (*@ assert seen v; open atomic *)
      if Atomic.compare_and_set cell [] [item] then (*@ commit true *) true
      else (*@ with v = v *) push { cell } item";

#[test]
fn functions_take_the_contracts_of_their_vals() {
    let program = check_files(&[("Q.mli", INTERFACE), ("Q.ml", CODE)]).program.expect("no error");
    assert_eq!(exports(&program), ["make", "push"]);
    assert_eq!(checked(&program), ["make", "push"]);
    let contract = function(&program, "push").contract.as_ref().expect("a contract");
    assert!(contract.atomic.is_some() && contract.basis == Basis::Body);
}

#[test]
fn only_the_last_function_of_a_name_takes_one() {
    let interface = ("M.mli", "val f : int -> int (*@ atomic ensures true *)");
    check_files(&[interface, ("M.ml", "let f x = x let f x = (*@ commit *) f x")]);
    check_files(&[interface, ("M.ml", "let f x = (*@ «ghost:commit» *) x let f x = x")]);
    check_files(&[interface, ("M.ml", "let f x = (*@ ensures true *) (*@ «ghost:commit» *) x")]);
}

#[test]
fn shadowing_does_not_weaken_an_export() {
    let interface = "(*@ predicate p *) val f : unit -> unit (*@ ensures p *)";
    let code = "(*@ predicate p = true *) let f () = () (*@ predicate p = false *)";
    let program = check_files(&[("M.mli", interface), ("M.ml", code)]).program.expect("no error");
    let ensures =
        |function: &Function| match function.contract.as_ref().map(|found| &found.ensures.kind) {
            Some(AssertionKind::Holds(Expr { kind: ExprKind::Prop(id, ..), .. })) => {
                program[*id].signature.span.start
            }
            _ => panic!("a predicate"),
        };
    assert!(ensures(function(&program, "f")) < ensures(&program.exports[0].wrapper));
}

#[test]
fn a_mismatch_points_at_both_files() {
    for (interface, code) in [
        ("val «type:f» : int", ""),
        ("val f : int -> int", "let «type:f» x = not x"),
        ("val f : int -> int (*@ ensures true *)", "let f x = «type:true»"),
    ] {
        let found = check_files(&[("M.mli", interface), ("M.ml", code)]).diagnostics.remove(0);
        assert!(found.related.iter().any(|other| other.span.file != found.primary.span.file));
    }
}

#[test]
fn an_import_is_seen_through_its_interface() {
    let client = "let f q = (*@ requires Q.queue q *) (*@ with v = bottom *) Q.push q 1";
    let files = [("Q.mli", INTERFACE), ("Q.ml", "not OCaml )"), ("Main.ml", client)];
    let program = check_files(&files).program.expect("no error");
    assert_eq!(checked(&program), ["f"]);
    let basis = function(&program, "Q.push").contract.as_ref().map(|contract| contract.basis);
    let proof = Some(FileId(FIRST_FILE + 1));
    assert!(matches!(basis, Some(Basis::Signature { proved_with, .. }) if proved_with == proof));
    check_files(&[("Q.mli", INTERFACE), ("Main.ml", "let f q = q.«type:Q.cell»")]);
}

#[test]
fn a_module_can_be_checked_against_the_interface_of_another() {
    for main in [
        "module _ : module type of Q = R".to_owned(),
        format!("module _ : module type of Q = struct {CODE} end"),
    ] {
        let files = [("Q.mli", INTERFACE), ("R.mli", INTERFACE), ("Main.ml", &main)];
        assert_eq!(check_files(&files).program.expect("no error").exports.len(), 2);
    }
    check_files(&[("Q.ml", ""), ("Main.ml", "module type S = module type of «unsupported:Q»")]);
}

#[test]
fn an_import_shadows_the_library() {
    check_files(&[
        ("List.ml", "let size = List.length"),
        ("Main.ml", "let n = List.size [] + Stdlib.List.length [] + «type:List.length» []"),
    ]);
}

#[test]
fn running_needs_implementations_and_respects_visibility() {
    let main = ("Main.ml", "let x = true open M let y = not x && f 1 = 1");
    let interface = "val f : int -> int";
    let files = [("M.mli", interface), ("M.ml", "let x = 1 let f y = y"), main];
    let program = check_files_with(&files, compile_module_code).program.expect("no error");
    function(&program, "M.f");
    check_files_with(
        &[("M.mli", &format!("«unsupported:»{interface}")), main],
        compile_module_code,
    );
}

#[test]
fn dependencies_are_the_free_modules() {
    let names = |text, part, annotations| {
        let found = dependencies(Unit { module: "M", file: FileId(0), text }, part, annotations);
        assert!(
            found.iter().all(|(name, span)| text[span.start as usize..span.end as usize] == *name)
        );
        found.into_iter().map(|(name, _)| name).collect::<Vec<_>>().join(" ")
    };
    let code = "open A module B = B module F (X : C.S with type Y.t = D.t) = struct include X let x = B.x end
        module G = F (E) let f x = (*@ requires H.I.p *) let open! J in X.(Some A.x)";
    assert_eq!(names(code, Part::Implementation, true), "A B C D E H J X");
    assert_eq!(names(code, Part::Implementation, false), "A B C D E J X");
    assert_eq!(
        names("include S module N : module type of A val x : N.t B.t", Part::Interface, true),
        "A B"
    );
    assert_eq!(names("open A let", Part::Implementation, true), "");
    assert!(count_tokens(INTERFACE).is_some_and(|count| count.code > 0 && count.annotations > 0));
}

#[test]
fn a_module_of_the_library_may_hold_only_annotations() {
    let text = "(*@ type 'a t  function empty : 'a t  function mem (x : 'a) (s : 'a t) : bool *)";
    let mut library = library();
    library.push(Unit { module: "Bags", file: FileId(FIRST_FILE), text });
    let text =
        "let f x = (*@ given s : 'a Bags.t requires Bags.mem x s || Bags.(mem 1 empty) *) ()";
    assert_eq!(compile(&library, Unit { module: "Main", file: FileId(0), text }).diagnostics, []);
}
