use crate::support::compiled;

fn codes(text: &str) -> Vec<&'static str> {
    compiled(text, |found| found.diagnostics.iter().map(|each| each.code.name()).collect())
}

/// What goes before, what is repeated on each side of the middle, and what goes after.
const SHAPES: &[[&str; 5]] = &[
    ["let f x = ", "let x = x + 1 in ", "x", "", ""],
    ["let f g = (*@ ensures true *) ", "g (); ", "()", "", ""],
    ["let f g = ", "g () (*@ assert true *); ", "()", "", ""],
    ["let x = [", "1; ", "1", "", "]"],
    ["let x = ", "succ (", "1", ")", ""],
    ["let x = 1", "", "", " + 1", ""],
    ["let f x = ", "match x with _ -> ", "1", "", ""],
    ["let f x = ", "let g () = ", "x", " in x", ""],
    ["let f = function ", "0 | ", "_", "", " -> ()"],
    ["let f b = (*@ requires ", "b -> ", "b", "", " *) ()"],
    ["let f b = (*@ ", "if b then ", "()", "", " *) ()"],
];

fn repeated([start, left, middle, right, end]: [&str; 5], times: usize) -> String {
    format!("{start}{}{middle}{}{end}", left.repeat(times), right.repeat(times))
}

#[test]
fn long_programs_compile() {
    for shape in SHAPES {
        assert_eq!(codes(&repeated(*shape, 3_000)), [""; 0], "{shape:?}");
    }
}

#[test]
fn deeper_ones_meet_a_limit() {
    for shape in SHAPES {
        assert_eq!(codes(&repeated(*shape, 12_000)), ["limit"], "{shape:?}");
    }
    assert_eq!(codes(&repeated(["let f x = ", "x; ", "x", "", ""], 249_000)), ["limit"]);
    assert_eq!(codes(&repeated(["let x = ", "- ", "x", "", ""], 499_000)), ["limit"]);
}

/// Each is past a limit when repeated 12,000 times.
const OTHER_SHAPES: &[[&str; 5]] = &[
    ["let x = ", "(", "1", ")", ""],
    ["let f x = ", "if x then 1 else ", "1", "", ""],
    ["let f = ", "fun x -> ", "1", "", ""],
    ["let x = ", "1 :: ", "[]", "", ""],
    ["let f g = g ", "~a:1 ", "", "", ""],
    ["let f (", "Some ", "_", "", ") = 1"],
    ["type t = int", "", "", " list", ""],
    ["type t = ", "int -> ", "int", "", ""],
    ["type t = ", "[`A of ", "int", "]", ""],
    ["type t = { a : t } let f x = ", "{ a = ", "x", " }", ""],
    ["", "module M = struct ", "", " end", ""],
    ["module M = ", "functor () -> ", "struct end", "", ""],
    ["module type S = ", "sig module M : ", "sig end", " end", ""],
    ["class c = ", "object inherit ", "d", " end", ""],
    ["let f b = (*@ requires ", "forall x. ", "b", "", " *) ()"],
    ["let f b = (*@ requires ", "?", "b", "", " *) ()"],
    ["let f b = (*@ ", "(", "", ")", " *) ()"],
];

#[test]
fn every_kind_of_nesting_meets_a_limit() {
    for shape in OTHER_SHAPES {
        assert_eq!(codes(&repeated(*shape, 12_000)), ["limit"], "{shape:?}");
    }
}

#[test]
fn comments_and_attributes_nest_freely() {
    for shape in [
        ["", "(*", "", "*)", ""],
        ["let x = 1 ", "[@a ", "", "]", ""],
        ["type", "[@unboxed]", " t = A of int", "", ""],
    ] {
        assert_eq!(codes(&repeated(shape, 100_000)), [""; 0], "{shape:?}");
    }
}

#[test]
fn a_flood_of_messages_is_cut_short() {
    for comment in ["(*@ *)", "(* @ requires *)"] {
        assert_eq!(codes(&comment.repeat(5_000)), ["syntax"; 100]);
    }
}

#[test]
fn exponential_types_meet_a_limit() {
    assert_eq!(codes(&repeated(["let x = 1 ", "let x = (x, x) ", "", "", ""], 60)), ["limit"]);
}
