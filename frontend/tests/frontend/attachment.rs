use crate::support::{check, notes, same};

#[test]
fn statements_go_to_the_nearest_sequence() {
    same(
        "let f a b c = $",
        &[
            ("if a then b else c (*@ () ; assert a *)", "(if a then b else c) (*@ assert a *)"),
            ("if a then b (*@ assert a *) else c", "if a then (b (*@ assert a *)) else c"),
            ("let x = a in b (*@ assert x *)", "let x = a in (b (*@ assert x *))"),
            ("match a with x -> b (*@ assert x *)", "match a with x -> (b (*@ assert x *))"),
            ("while a do b; (*@ assert a *) done", "while a do b (*@ assert a *) done"),
            ("(*@ assert a *) b; c", "(*@ assert a *) (b; c)"),
        ],
    );
}

#[test]
fn scopes_of_ghost_names() {
    check("let f a = (*@ let g = 1 *) a; a (*@ let h = g *); (*@ assert g = h *) a");
    check("let f c a = if c then (*@ let g = 1 *) a; (*@ assert «type:g» = 1 *) a");
    check("let f a = (*@ (let g = 1); assert «type:g» = 1 *) a");
    check("let f () = 1 (*@ assert result = 1 *)");
    check("let f (result : bool) = 1 (*@ assert result *)");
    check("let f () = 1 (*@ assert result = 1 *); (*@ assert «type:result» = 1 *) ()");
    check("let f r = (*@ requires r |-> ?n *) fun () -> (*@ assert n = 1 *) ()");
    check("let f r = while true do (*@ invariant r |-> ?n *) (*@ assert n = 1 *) () done");
    check("let f r = (*@ requires r |-> ?n ** r |-> «type:?n» *) ()");
    check("let f r b = (*@ requires (if b then r |-> ?n) ensures «type:n» = 1 *) ()");
}

#[test]
fn contracts() {
    check("let f x = (*@ requires x *) (*@ ensures result *) (*@ assert x *) x");
    check("let f x = (*@ ensures x = 1 *) function [] -> 0 | _ -> 1");
    check(
        "let f x = (*@ given a b : int, c given (d : bool) raises Exit raises Failure m -> m = x *) ()",
    );
    check("let f x = (*@ assert x *) «syntax:(*@ requires x *)» x");
    check("let f x = x «syntax:(*@ ensures x *)»");
    check("let x = «syntax:(*@ ensures true *)» 1");
    check("let f x = «syntax:(*@ predicate p = true *)» x");
    check("let f x = [ x «syntax:(*@ assert x *)» ]");
}

#[test]
fn contracts_and_invariants_inside_brackets() {
    same(
        "let f x = $",
        &[
            ("begin (*@ ensures x *) x; x end", "(*@ ensures x *) x; x"),
            ("(*@ requires x *) (( (*@ ensures x *) x))", "(*@ requires x ensures x *) x"),
            (
                "while x do begin (*@ invariant x *) () end done",
                "while x do (*@ invariant x *) () done",
            ),
            (
                "for i = 0 to x do ((*@ invariant i > 0 *) ()); done",
                "for i = 0 to x do (*@ invariant i > 0 *) () done",
            ),
        ],
    );
    check("let f x = ( «syntax:(*@ ensures x *)» x); x");
    check("let f x = (*@ assert x *) ( «syntax:(*@ requires x *)» x)");
    check("let f x = while x do ( «syntax:(*@ invariant x *)» ()); () done");
}

#[test]
fn a_contract_before_a_function_is_explained() {
    for clause in ["result >= 0", "result = None", "result > result"] {
        let found = notes(&format!("let f a = (*@ ensures {clause} *) function [] -> a | _ -> 0"));
        assert!(found.contains("parameters before it") && found.contains("`match`"), "{clause}");
    }
    assert!(notes("let f a = (*@ ensures result = 0 *) fun b -> b").contains("`->`"));
    assert_eq!(notes("let f a = (*@ ensures 1 = true *) function _ -> a"), "");
}

#[test]
fn ghost_arguments() {
    let callee = "let f () = (*@ given a b : int *) ()\n";
    for call in [
        "(*@ with a = 1 and b = 2 *) f ()",
        "(*@ with a = 1, b = 2 *) () |> f",
        "(*@ with a = 1; b = 2 *) (f ())",
    ] {
        check(&format!("{callee} let () = {call}; ()"));
    }
    check(&format!("{callee} let () = (*@ with «type:c» = 1 *) f ()"));
    check(&format!("{callee} let () = «syntax:(*@ with a = 1 *)» let x = f () in x"));
    check("let rec f () = (*@ with n = 1 *) g () and g () = (*@ given n : int *) f ()");
}

#[test]
fn ghost_fields() {
    let record = "type t = { a : int (*@ field g : int field h : bool *); b : int }\n";
    check(&format!("{record} let x = {{ (*@ field g = 1; field h = true *) a = 1; b = 2 }}"));
    check(&format!("{record} let f x = {{ x with a = 1 (*@ field g = x.g + 1 *) }}"));
    check(&format!("{record} let x = «type:{{ a = 1; b = 2 (*@ field g = 1 *) }}»"));
    check("type t = A «syntax:(*@ field g : int *)»");
}

#[test]
fn top_level() {
    check("let r = ref 0 (*@ predicate p = r |-> _ ghost let g = ghost_ref 0; g := 1 *)");
    check("let r = 0 ;; (*@ let g = r *) ignore r ;; (*@ assert g = 0 *)");
}
