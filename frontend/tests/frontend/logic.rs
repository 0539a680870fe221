use crate::support::{check, outline, program};

#[test]
fn ghost_cells_have_orders() {
    let user = |text| {
        format!("(*@ function le (a : int) b = a <= b *) let f r by = (*@ given g m {text} *) ()")
    };
    check(&user("requires g |-> ?x + 1 by le ** m.(0) |->{1/2} x by le ensures g |->{_} by by le"));
    assert!(outline(&user("requires g |-> 0 by le")).contains("GhostRef"));
    check(&user("requires «ghost:r |-> 0 by le»"));
    check(&user("requires g |-> true by «type:le»"));
    check(&user("requires g |-> 0 by «type:max»"));
    check(&user("requires r |-> max 1 by ** max by by = 1"));
}

#[test]
fn logic_functions_have_postconditions() {
    let program = program(
        "(*@ type 'a set
             function mem (x : 'a) (s : 'a set) : bool
             function empty : 'a set ensures forall x. mem x result = false
             function twice n = 2 * n ensures result >= n ensures result = twice n
             lemma l ensures not (mem 1 empty || mem true empty) *)",
    );
    let last = program.logic_functions.last().expect("a function");
    assert!(last.ensures.is_some() && last.recursion.is_none());
    check("(*@ function f n : int = n + 1 ensures «type:result» *)");
    check("(*@ function f (g : int ghost_ref) = 1 ensures «ghost:!g» = 1 *)");
}

#[test]
fn code_cannot_name_ghost_types() {
    let types = "(*@ type t = A | B of view  type r = { v : t; all : r list }  type n = int *)";
    check(&format!("{types} let f () = (*@ let x : r = {{ v = B bottom; all = [] }} *) ()"));
    check(&format!("{types} let x = «ghost:A»"));
    check(&format!("{types} let f (x : «ghost:n») = x"));
    check(&format!("{types} let f x = x.«ghost:v»"));
    check(&format!("{types} let f «ghost:x» = (*@ requires x = A *) ()"));
    check(&format!("type t = A {types} let x : t = A"));
    check(&format!("{types} type a = X type b = X let f (x : a) = match x with X -> ()"));
}

#[test]
fn ghost_types_are_plain_finite_data() {
    check("(*@ type t = «type:A» of prop *)");
    check("(*@ type t = { mutable «ghost:x» : int } *)");
    check("(*@ type «type:t» = A of u and u = { next : t } *)");
}
