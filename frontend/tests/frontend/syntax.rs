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
        "let x = «unsupported:lazy 1»",
        "let x = «unsupported:let module M = struct end in 1»",
        "let x = «unsupported:object method m = {< a = 1 >} end»",
        "class «unsupported:c» x = object (_ : 'a) inherit [int] d x as e val mutable v = 1 end",
        "class type «unsupported:c» = object method private m : 'a. 'a -> 'a end",
        "type t = «unsupported:< m : int; .. >»",
        "type t = «unsupported:(module S with type t = int and type u = int)»",
        "type t = «unsupported:Set.Make(Int).t»",
        "type 'a t = 'a list «unsupported:constraint 'a = int»",
        "type t = { f : «unsupported:'a. 'a -> 'a» }",
        "type _ Effect.t += «unsupported:Yield» : unit Effect.t",
        "let f g = match g () with x -> x | «unsupported:effect E», k -> 0",
        "let f «unsupported:(module M : S)» = 1",
        "module M = «unsupported:(val x : S)»",
        "module rec «unsupported:A» : S with type t = int = struct end and B : S = A",
        "module type S = «unsupported:T with module M := N and module type U = sig end»",
        "let f a = «unsupported:a.%{1; 2}» <- a.[0] + a.{0}",
        "let f x = («unsupported:~x», ~y:1)",
        "let x = «unsupported:[%ext 1]» let y = «unsupported:{%ext id|a|id}»",
        "let f x = match«unsupported:%ext.a» x with _ -> 1",
        "let x = [ «unsupported:0x1.8p-3»; 1e+5 -. 1. ]",
        "«unsupported:[%%ext let x = 1]»",
        "external «unsupported:f» : int -> int = \"f\"",
        "let rec «unsupported:x» = 1 :: x",
        "let f () = «unsupported:let exception E in ()»",
        "let x = «unsupported:Marshal.»create 1",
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
