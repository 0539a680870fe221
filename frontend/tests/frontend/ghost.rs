use crate::support::check;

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
        "let x = «ghost:fun» y -> y",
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
