use crate::support::{check, notes};

#[test]
fn ghost_code_touches_only_ghost_state() {
    check(
        "let f () =
           (*@ let g = ghost_ref 0; let m = ghost_map 0; let v = current_view ();
               g := !g + 1; incr g; m.(v) := m.(v); m.(bottom) <- 1; decr m.(v) *) ()",
    );
    check("let f () = (*@ given g m requires g |-> _ ** m.(0) |-> _ *) (*@ g := m.(0) *) ()");
    for statement in [
        "«ghost:r := 1»",
        "let x = «ghost:!r»",
        "«ghost:incr r»",
        "«ghost:a.(0) <- 1»",
        "let x = «ghost:a.(0)»",
        "let x = «ghost:ref 0»",
        "let x = «ghost:[| 1 |]»",
        "let x = «ghost:Atomic.make 0»",
        "«ghost:raise Exit»",
        "«ghost:print_int 1»",
        "«ghost:while» true do () done",
        "let x : int -> int = «ghost:fun y -> y»",
        "let x = «ghost:not»",
        "let { «ghost:contents» } = r",
    ] {
        check(&format!("let f (r : int ref) (a : int array) = (*@ {statement} *) ()"));
    }
    check("let f () = (*@ given n : int *) () let g r = (*@ with n = «ghost:r.contents» *) f ()");
    check(
        "type t = { a : int (*@ field g : int ref *) } let x = { a = 1 (*@ field g = «ghost:ref 0» *) }",
    );
}

#[test]
fn any_ghost_expression_names_a_cell() {
    let side = "(*@ function side (a : int ghost_ref) b c = if c then a else b *)";
    for statement in [
        "(side g h c) := 1",
        "side g h true := !(side h g c)",
        "(if c then g else h) := !(if c then h else g)",
        "begin match c with true -> g | false -> h end := 1",
        "if c then (g) := 1 else (fst (g, h) := 2; (h) := 3)",
        "let r = ghost_ref g; !r := 1; incr !r",
        "let () = if c then (g) := 1",
        "let m = ghost_map 0; (if c then m else m).(0) <- 1",
    ] {
        check(&format!("{side} let f c = (*@ given g h *) (*@ {statement} *) ()"));
    }
}

#[test]
fn the_type_of_a_ghost_map_may_come_late() {
    for source in [
        "let f () = (*@ given m *) (*@ m.(true) := 1 *) ()",
        "let f k = (*@ given m requires m.(k) |-> _ *) (*@ m.(k) := 1 *) not k",
        "let f () = (*@ given m *) (*@ m.(0) := 1; let n : (int, int) ghost_map = m *) ()",
        "let f () = (*@ given m *) let g () = (*@ m.(bottom) := 1 *) () in g ()",
        "let f () = (*@ given m *) (*@ m.(0).(true) := 1 *) ()",
        "let f () = (*@ given m *) (*@ (fst m).(true) := !(snd m) *) ()",
        "(*@ lemma l m requires m.(true) |-> _ proof m.(true) := 1 *)",
    ] {
        check(source);
    }
}

#[test]
fn reading_a_real_cell_is_blamed_on_the_read() {
    check("let f r = (*@ requires r |-> 1 *) (*@ assert «ghost:!r» = 1 *) ()");
    check("let f r = (*@ requires «ghost:!r» = 1 *) r := 2");
    check("let f p = (*@ let r = fst p; assert «ghost:!r» = 1 *) ()");
    check("let f a = (*@ assert «ghost:a.(0)» = 1 *) ()");
    check("let f r = (*@ «ghost:r := 1» *) ()");
    assert!(notes("let f cell = (*@ assert !cell = 1 *) ()").contains("`cell |-> ?x`"));
}

#[test]
fn terms_have_no_effect() {
    check("let f () = (*@ given g : int ghost_ref requires «ghost:!g» = 1 *) ()");
    check("let f () = (*@ requires seen («ghost:current_view ()») *) ()");
    check("(*@ function f (g : int ghost_ref) : int = «ghost:!g» *)");
    check("let f () = (*@ let g = ghost_ref 0; let b = forall i. i = «ghost:!g» *) ()");
}

#[test]
fn terms_call_only_functions_that_are_terms() {
    let user = "let g x = (*@ requires f x = 1 *) ()";
    check(&format!("let f x = min (abs (fst x)) 1 {user}"));
    let user = user.replace("f x", "«ghost:f x»");
    for function in [
        "let f x = !x",
        "let rec f x = f x",
        "let f x = (*@ ensures true *) x",
        "let f x = (*@ assert false *) x",
        "let f (Some x) = x",
        "let f = function 0 -> 1",
        "let f x = assert false",
        "let f = let r = 1 in fun x -> r",
    ] {
        check(&format!("{function} {user}"));
    }
}

#[test]
fn code_sees_nothing_ghost() {
    check("let f () = (*@ let x = 1 *) «ghost:x»");
    check("let f (x : bool) = (*@ let x = 1 *) not x");
    check("let x = «ghost:ghost_ref» 0");
    check("let f (v : «ghost:view») = ()");
    check("let f «ghost:v» = (*@ requires seen v *) ()");
    check("type t = { a : int (*@ field g : int *) } let f x = x.«ghost:g»");
    check("type s = { g : bool } type t = { a : int (*@ field g : int *) } let f x = not x.g");
    check("type t = { a : int (*@ field g : int *) } let x = { a = 1; «ghost:g» = 1 }");
    check("type t = { a : int; b : int } let x = { a = 1 (*@ field «ghost:b» = 1 *) }");
}
