use crate::support::{check, checked, exports, function, program};
use vantage_frontend::core::*;

fn sealed(signature: &str, structure: &str) {
    check(&format!("module M : sig {signature} end = struct {structure} end"));
}

#[test]
fn structures_have_their_own_names() {
    check(
        "module M = struct let x = 1 module N = struct type t = A let y = x end end let z = (M.N.y, M.N.A)",
    );
    check("module M = struct let x = 1 end let y = «type:x»");
    check("module M = struct open List end let y = «type:M.length»");
    check(
        "module M = struct include List end module N = M open N let y = length [] + Stdlib.List.length []",
    );
    check("let () = «type:Nowhere.»x");
    check("module M = struct (*@ predicate p = true *) end let f () = (*@ requires M.p *) ()");
    assert_eq!(
        checked(&program("module M = struct module N = struct let f () = () end end")),
        ["M.N.f"]
    );
}

#[test]
fn a_client_sees_only_the_signature() {
    let module = "module M : sig type t (*@ predicate p (x : t) *) val x : t end =
        struct type t = int (*@ predicate p x = x > 0 *) let x = 1 let hidden = 2 end";
    check(&format!("{module} let f () = (*@ requires M.p M.x *) ()"));
    check(&format!("{module} let y = «type:M.x» + 1"));
    check(&format!("{module} let y = «type:M.hidden»"));
    check(&format!("{module} let f () = (*@ unfold «type:M.p M.x» *) ()"));
    sealed(
        "type t val f : t -> unit (*@ f x requires «type:x» |-> 0 *)",
        "type t = int ref let f _ = ()",
    );
}

#[test]
fn everything_declared_is_defined() {
    for item in [
        "val x : int",
        "type t",
        "exception E",
        "module N : sig end",
        "(*@ predicate p *)",
        "(*@ function f : int *)",
        "(*@ type t *)",
    ] {
        check(&format!("module M : sig {item} end = «type:struct end»"));
    }
    check("module M : sig type t end = «type:struct (*@ type t *) end»");
}

#[test]
fn values_are_at_least_as_general() {
    sealed("val f : int -> int", "let f x = x");
    sealed("val f : 'a -> 'a", "let «type:f» x = x + 1");
    sealed("val r : int list ref", "let r = ref []");
    sealed("val r : 'a list ref", "let «type:r» = ref []");
    sealed("val f : 'a -> 'a", "let «type:f» x = (*@ requires x > 0 *) x");
    sealed("val f : 'a -> 'a (*@ f x requires x > 1 *)", "let f x = (*@ requires x > 0 *) x");
    check("module M : sig val get : 'a Atomic.t -> 'a (*@ get c requires c |=> _ *) end = Atomic");
}

#[test]
fn types_agree() {
    sealed("type +'a t = A of 'a | B and u = int t", "type 'a t = A of 'a | B type u = int t");
    sealed("type t = A | B", "type «type:t» = B | A");
    sealed("type t = int", "type «type:t» = bool");
    sealed("type 'a t", "type «type:t» = int");
    sealed("type t = { a : int }", "type «type:t» = { mutable a : int }");
    sealed("type t = { a : int }", "type «type:t» = { a : int (*@ field g : int *) }");
    sealed(
        "type t = { a : int (*@ field g : int *) }",
        "type t = { a : int (*@ field g : int *) }",
    );
    sealed("(*@ type t *)", "(*@ type «type:t» = prop *)");
    check("module M : sig exception E of int end = «type:struct exception E end»");
}

#[test]
fn constraints_fix_abstract_types() {
    let s = "module type S = sig type t val x : t end";
    check(&format!(
        "{s} module M : S with type t = int = struct type t = int let x = 1 end let y = M.x + 1"
    ));
    check(&format!(
        "{s} module M : S with type t = int = struct type «type:t» = bool let x = true end"
    ));
    check(&format!(
        "{s} module M : S with type t := int = struct let x = 1 end let y : «type:M.t» = M.x"
    ));
    check(&format!("{s} module type T = S with type «type:u» = int"));
    check(&format!(
        "{s} module type T = sig module N : S include S with type t := N.t end
         module F (X : T with type N.t = int) = struct let y = X.x + X.N.x end"
    ));
}

#[test]
fn predicates_keep_their_promises() {
    sealed("(*@ predicate p (x : int) *)", "(*@ predicate p x = true *)");
    sealed("(*@ predicate p (x : int) *)", "(*@ predicate «type:p» (x : bool) = true *)");
    sealed("(*@ predicate p (x : int) *)", "(*@ predicate «type:p» = true *)");
    sealed("(*@ objective predicate p (r : int ref) *)", "(*@ predicate p r = r |-> 0 at _ *)");
    sealed(
        "(*@ objective predicate p (r : int ref) *)",
        "(*@ predicate «not-objective:p» r = r |-> 0 *)",
    );
    sealed("(*@ invariant p (v : view) *)", "(*@ predicate «not-objective:p» v = seen v *)");
    sealed("(*@ local predicate p (m : Mutex.t) *)", "(*@ predicate p m = Mutex.held m *)");
    sealed("(*@ predicate p (m : Mutex.t) *)", "(*@ predicate «type:p» m = Mutex.held m *)");
}

#[test]
fn promises_become_obligations() {
    let program = program(
        "module M : sig
           (*@ duplicable predicate p (x : int)  function f (x : int) : int ensures result > x
               lemma l (x : int) ensures f x > 0 *)
           val g : int -> int (*@ r = g x ensures r = f x *)
           val h : int -> int
         end = struct
           (*@ predicate p x = x > 0  function f x = x + 1  lemma l x ensures f x > x *)
           let g x = x + 1 let h x = x
         end",
    );
    assert_eq!(exports(&program), ["M.g"]);
    assert_eq!(checked(&program), ["M.g", "M.h", "M.l", "M.p", "M.f", "M.l"]);
    let basis = function(&program, "M.g").contract.as_ref().map(|contract| contract.basis);
    assert!(matches!(basis, Some(Basis::Signature { proved_with: None, .. })));
}

#[test]
fn a_signature_proves_and_assumes_nothing() {
    sealed("val f : int -> int (*@ «syntax:trusted» *)", "let f x = x");
    sealed("(*@ lemma l ensures false «syntax:trusted» *)", "");
    sealed("(*@ lemma l ensures false proof «syntax:assume false» *)", "");
    sealed("«syntax:(*@ assume false *)»", "");
    sealed("val x : int «unsupported:(*@ ensures result > 0 *)»", "let x = 0");
    sealed("val f : int -> int (*@ «type:g» x *)", "let f x = x");
    sealed("val f : int -> int (*@ f x «type:y» *)", "let f x = x");
}

#[test]
fn a_definition_means_the_same_on_both_sides() {
    let signature =
        "type t (*@ type m = A | B of t  predicate p (x : t)  predicate q (x : t) = p x ** p x
        function size (xs : 'a list) : int = match xs with [] -> 0 | _ :: r -> 1 + size r *)";
    let structure = |rest| {
        sealed(signature, &format!("type t = int (*@ predicate p (x : t) = x > 0 {rest} *)"))
    };
    structure("predicate r x = q x ** size [B x] = 1");
    structure("predicate q y = p y ** p y");
    structure("predicate «type:q» y = p y");
    structure("function size l = match l with [] -> 0 | _ :: t -> 1 + size t");
    structure("function «type:size» l = match l with [] -> 1 | _ :: t -> 1 + size t");
    sealed(
        "(*@ predicate p = forall x y : int. x = y *)",
        "(*@ predicate «type:p» = forall x y : unit. x = y *)",
    );
    sealed("(*@ invariant p = true *)", "(*@ predicate «type:p» = true *)");
}

#[test]
fn nothing_gets_two_identities() {
    for item in ["exception E", "(*@ invariant i (c : int Atomic.t) = c |=> _ *)"] {
        sealed(item, item);
        let module = format!("module type S = sig {item} end module M = struct {item} end");
        check(&format!("{module} module _ : S = M"));
        check(&format!("{module} module N : S = «unsupported:M»"));
        check(&format!("{module} module F (X : S) = struct end module N = F («unsupported:M»)"));
        let functor = format!(
            "module type S = sig {item} end module F (X : S) (Y : S) = struct end module M = struct {item} end"
        );
        check(&format!("{functor} module N = F (M) (struct {item} end)"));
        check(&format!("{functor} module N = F (M) («unsupported:M»)"));
    }
}
