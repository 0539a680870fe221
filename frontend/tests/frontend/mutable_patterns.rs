use crate::support::{check, outline};

const TYPES: &str = "type t = { x : int; mutable y : int } exception E of t\n";

#[test]
fn each_mutable_field_is_loaded_once() {
    for (source, loads) in [
        ("let f p = let { x; y } = p in x + y", 1),
        ("let f p q = let { y } = p and { y = z } = q in y + z", 2),
        ("let f p = match p with Some { x = 0; y } -> y | _ -> 0", 1),
        ("let f = function { x } when x > 0 -> x | { y } -> y", 1),
        ("let f g = try g () with E { y } -> y", 1),
        ("let f { contents = { y }, () } = y", 2),
        ("let f { y = _ } = ()", 0),
        ("let { x; y } = { x = 1; y = 2 }", 1),
    ] {
        let core = outline(&format!("{TYPES}{source}"));
        assert_eq!(core.matches("Load(Field").count(), loads, "{source}");
    }
}

#[test]
fn nothing_may_run_between_the_match_and_the_load() {
    for source in [
        "let f = function { y = 0 } -> 0 | { y } when y > 0 -> 1 | _ -> 2",
        "let f = function { «unsupported:y» } as p when p.y <- 1; true -> y | _ -> 1",
        "let f «unsupported:{ y }» = function z -> y + z let g p = f p",
        "let f = function { x = 0; «unsupported:y» } | { x = y } -> y",
        "let f p = match p with { x = 0 } when p.y <- 1; false -> 0 | { «unsupported:y» } -> y",
        "let f { y } z = y + z let g p = f p 1 + (2 |> f p)",
        "let f «unsupported:{ y }» z = y + z let g p = f p",
        "let f g = g (fun «unsupported:{ y }» z -> y + z)",
        "let f { y } = fun z -> y + z let g p = f p",
    ] {
        check(&format!("{TYPES}{source}"));
    }
}

#[test]
fn scope_of_what_a_parameter_reads() {
    for source in [
        "let f ({ x; y } as p) = (*@ requires p.y |-> ?y ensures result = x + y *) x + y",
        "let f { y } = (*@ requires «type:y» = 0 *) y",
        "let f { y } = (*@ ensures result = «type:y» *) y",
        "let f { y } y = not y",
    ] {
        check(&format!("{TYPES}{source}"));
    }
}
