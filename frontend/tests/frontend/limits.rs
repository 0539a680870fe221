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
    assert_eq!(codes(&repeated(["let x = ", "- ", "x", "", ""], 499_000)), ["limit"]);
}

#[test]
fn exponential_types_meet_a_limit() {
    assert_eq!(codes(&repeated(["let x = 1 ", "let x = (x, x) ", "", "", ""], 60)), ["limit"]);
}
