use crate::support::{check, same};
use vantage_frontend::{TokenCount, count_tokens};

#[test]
fn literals() {
    same(
        "let x = $",
        &[
            ("0xff, 0o17, 0b11, 1_000", "255, 15, 3, 1000"),
            ("0x7fffffffffffffff", "-1"),
            ("4611686018427387904", "-4611686018427387904"),
            (r"'\n', '\x41', '\o101'", r"'\010', 'A', 'A'"),
            ("\"a\\\r\n   b\\u{e9}\"", "{id|abé|id}"),
        ],
    );
    check("let x = «syntax:4611686018427387905»");
    check("let x = «syntax:12ab»");
    check(r"let x = «syntax:'\300'»");
}

#[test]
fn comments() {
    check("\u{feff}(* (* é *) \"*)\" '\"' {a|*)|a} it's *)\r\nlet x = 1");
    check("«syntax:(*» \" *) let x = 1");
    check("(* (*@ nonsense *) *) (** @raise Exit *) let x = 1");
    check("let f x = «syntax:(* @ requires x *)» x");
    check("let f x = (*@ requires x «syntax:(*@ ensures x *)» *) x");
}

#[test]
fn comments_end_where_ocaml_ends_them() {
    for inside in [
        "{%a| *) |}",
        "{%%a.B'1 \tid| |} *) |id}",
        "{%ext| *) |ext} *) |}",
        "{% a| {%a.| {A| {%%%a|",
        r#"'\065'"' *) ""#,
        r#"'\x4a'"' *) ""#,
        r#"'\o101'"' *) ""#,
        "'\n'\"' *) \"",
        "'\r\r\n'\"' *) \"",
        r#"a'"' *) ""#,
        r#"1'"'"#,
        r#"''"' *) ""#,
        "'café' 'thé' l'été",
    ] {
        check(&format!("(* {inside} *) let x = «type:y»"));
        check(&format!("let f x = (*@ requires x (* {inside} *) *) «type:y»"));
    }
    check(r#"let f c s = (*@ requires c = '\034' ** s = "*)" ** s = {|*)|} *) ()"#);
    check(r#"«syntax:(*» é'"' *) let x = 1 (* '"' *)"#);
    check("«syntax:(*» {é| *) let x = 1 (* |é} *)");
}

#[test]
fn signed_constants_call_no_operator() {
    let frame = "let ( ~- ) x = x let ( ~+ ) x = x let x = $";
    let pairs = [("-(1)", "-1"), ("- (-1)", "1"), ("+(1)", "1"), ("-(+ begin 1; end)", "-1")];
    same(frame, &pairs);
    same(frame, &[("-(1 : int)", "~- 1")]);
}

#[test]
fn the_rest_of_ocaml_is_unsupported() {
    for source in [
        "let x = «unsupported:1.5»",
        "let x = «unsupported:lazy» 1",
        "let f «unsupported:~»x = x",
        "let x = «unsupported:`»A",
        "let x = let «unsupported:module» M = struct end in 1",
        "let x = «unsupported:object» end",
        "type t = A of int «unsupported:[@@unboxed»]",
        "type t = { mutable x : int «unsupported:[@atomic»] }",
        "type _ t = «unsupported:A» : int t",
        "external «unsupported:f» : int -> int = \"f\"",
        "let rec «unsupported:x» = 1 :: x",
        "let f () = «unsupported:let exception» E in ()",
        "let x = «unsupported:Buffer.»create 1",
        "let x = «unsupported:Mutex.acquire»",
        "let f a = «unsupported:float_of_int» a",
        "let f () = Printf.printf «unsupported:\"%5d\"» 1",
    ] {
        check(source);
    }
    check("let[@inline] f x = (x [@a b]) [@@ocaml.warning \"-1\"] [@@@c [1]]");
}

#[test]
fn most_annotation_words_stay_free() {
    check(
        "let f share fold field local close ghost seen join =
           (*@ requires share + fold + field + local + close + ghost = seen + join *) ()",
    );
    check("let f x = (*@ requires «syntax:proof» *) x");
    check("let f x = (*@ require x «syntax:>» 0 *) x");
}

#[test]
fn tokens_are_counted() {
    let count = count_tokens("let f x = (* no *) (*@ requires x |-> _ *) !x");
    assert_eq!(count, Some(TokenCount { code: 6, annotations: 4 }));
    assert_eq!(count_tokens("(*"), None);
}
