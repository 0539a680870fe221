use crate::support::{check, check_files, check_files_with, checked, compiled, exports, function};
use vantage_frontend::compile_module_code;
use vantage_frontend::core::*;

const LOCK: &str = "module type S = sig
    type t
    (*@ invariant lock (l : t) (p : prop)  predicate locked (l : t) *)
    val make : unit -> t (*@ l = make ()  given p : prop requires p ensures lock l p *)
    val acquire : t -> unit (*@ acquire l  requires lock l ?p  ensures p ** locked l *)
  end";

const SPIN: &str = "type t = bool Atomic.t
    (*@ invariant lock (l : t) (p : prop) = l |=> ?held carries ?v ** (if not held then p at v)
        predicate locked l = true *)
    let make () = (*@ given q : prop  requires q  ensures lock result q *) Atomic.make false
    let rec acquire l = (*@ requires lock l ?p  ensures p *)
      if not (Atomic.compare_and_set l false true) then acquire l";

const CLIENT: &str = "module Make (L : Lock.S) = struct
    let record l r = (*@ requires L.lock l (r |-> _) *) L.acquire l; r := 1
    let shared = let r = ref 0 in (*@ with p = r |-> _ *) L.make ()
  end";

fn effects(program: &Program) -> Vec<(Scope, bool)> {
    let found = program.definitions.iter().filter_map(|each| match each {
        Definition::Values { span, scope, .. } if !program.is_in_library(*span) => {
            Some((*scope, program.owns(*span)))
        }
        _ => None,
    });
    found.collect()
}

#[test]
fn a_body_is_proved_once_and_run_at_each_application() {
    let main =
        format!("{CLIENT} module With_spin = Make (Spin) let f () = Spin.acquire With_spin.shared");
    let files = [("Lock.ml", LOCK), ("Spin.ml", SPIN), ("Main.ml", &main)];
    let program = check_files(&files).program.expect("no error");
    assert_eq!(checked(&program), ["Make.record", "f"]);
    assert_eq!(exports(&program), ["Spin.make", "Spin.acquire"]);
    assert!(program.exports.iter().all(|export| program.owns(export.span)));
    let ExprKind::Apply(call) = &program.exports[0].wrapper.body.kind else { panic!("a call") };
    assert_eq!(call.with.len(), 1);
    assert_eq!(effects(&program), [(Scope::Given, true), (Scope::Checked, true)]);
    function(&program, "With_spin.record");

    let program = check_files_with(&files, compile_module_code).program.expect("no error");
    assert_eq!(checked(&program), ["f"]);
    assert_eq!(effects(&program).len(), 1);
}

#[test]
fn the_effects_of_a_foreign_functor_belong_to_the_application() {
    let files = [
        ("Lock.ml", LOCK),
        ("Spin.ml", SPIN),
        ("Client.ml", CLIENT),
        ("Main.ml", "include Client.Make (Spin)"),
    ];
    let program = check_files(&files).program.expect("no error");
    assert_eq!(effects(&program), [(Scope::Given, false), (Scope::Checked, true)]);
}

#[test]
fn an_argument_is_seen_as_its_parameter() {
    let functor = "module F (X : sig type t val f : int -> int end) = struct type t = A let g x = X.f x end
        module M = struct type t = int let f x = x let hidden = 1 end module A = F (M) module B = F (M)";
    check(&format!("{functor} let x = A.g 1"));
    check(&format!("{functor} let x = A.g «type:true»"));
    check(&format!("{functor} let x : A.t = «type:B.A»"));
    check(&format!("{functor} module C = F («type:struct end»)"));
    check(&format!("{functor} module C = «type:M» (M)"));
    check(&format!("{functor} let x = «type:F.»g"));
    check("module F (G : «unsupported:sig module H (X : sig end) : sig end end») = struct end");
    check("module F () = struct let r = ref 0 end module A = F () let () = incr A.r");
}

#[test]
fn an_exception_may_come_from_a_file_that_the_functor_does_not_use() {
    let main = |body, arg| {
        format!("module F (X : sig exception E end) = struct {body} end module A = F ({arg})")
    };
    check_files(&[("M.ml", "exception E"), ("Main.ml", &main("", "M"))]);
    check_files(&[("M.ml", "exception E"), ("Main.ml", &main("let e = M.E", "«unsupported:M»"))]);
}

#[test]
fn a_signature_may_hide_a_functor() {
    let interface = "module Make (L : Lock.S) : sig val take : L.t -> unit (*@ take l requires L.lock l ?p ensures p *) end";
    let code = |more| {
        format!(
            "module Make (L : Lock.S) = struct let take l = L.acquire l let secret = 1 {more} end"
        )
    };
    let own = check_files(&[("Lock.ml", LOCK), ("C.mli", interface), ("C.ml", &code(""))]);
    assert_eq!(
        exports(&own.program.expect("no error")),
        ["Make.L.make", "Make.L.acquire", "Make.take"]
    );
    check_files(&[
        ("Lock.ml", LOCK),
        ("C.mli", interface),
        ("C.ml", &code("«unsupported:let () = assert false»")),
    ]);
    let main = "let secret = true open Spin module A = C.Make (Spin) open A let f () = take (make ()); not secret";
    let files = [
        ("Lock.ml", LOCK),
        ("Spin.ml", SPIN),
        ("C.mli", interface),
        ("C.ml", &code("")),
        ("Main.ml", main),
    ];
    check_files(&files);
    check_files_with(&files, compile_module_code);
}

#[test]
fn runaway_modules_meet_a_limit() {
    let doubling =
        |n| format!("module F{} () = struct module A = F{n} () module B = F{n} () end ", n + 1);
    let functors =
        format!("module F0 () = struct end {}", (0..40).map(doubling).collect::<String>());
    let nested = format!("{}{}", "module M = struct ".repeat(5_000), "end ".repeat(5_000));
    for text in [functors, nested] {
        let codes: Vec<_> = compiled(&text, |found| {
            found.diagnostics.iter().map(|each| each.code.name()).collect()
        });
        assert_eq!(codes, ["limit"]);
    }
}
