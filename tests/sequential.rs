//! Seeded random programs with one domain print under `explore` what OCaml's build of them prints.
//!
//! So does each file of tests/library/. One that needs a later OCaml than 4.13 has that output beside it,
//! as `NAME.out`.

use crate::support::{self, folder_with, ocaml, vantage};
use fastrand::Rng;
use libtest_mimic::Trial;
use std::path::Path;

const PRELUDE: &str = r#"
exception Code of int
type shape = Dot | Line of int | Pair of shape * shape
type point = { mutable x : int; y : int }
let say n = Printf.printf "<%d>" n; n
let total = ref 0
let cells = Array.init 4 (fun i -> i * i)
let origin = { x = 1; y = 2 }
let rec weigh = function Dot -> 1 | Line n -> n | Pair (a, b) -> weigh a - weigh b
let add3 a b c = a - b + c
let twice f = let g x = f (f x) in total := !total + 1; g
let attempt f = try print_int (f ()) with
  | Code n -> Printf.printf "code %d" n
  | Invalid_argument text | Failure text -> print_string text
  | Division_by_zero -> print_string "zero"
  | Match_failure _ -> print_string "match"
"#;

/// `I`, `B`, `S` and `L` stand for an int, a bool, a shape and a list. `#` starts the scope of `v`.
const INTS: &[&str] = &[
    "I + I",
    "I - I",
    "I * I",
    "I / I",
    "I mod I",
    "- I",
    "I land I",
    "I lxor I",
    "I lsl 61",
    "I lsr 3",
    "I asr 1",
    "max_int + I",
    "say I",
    "if B then I else I",
    "let v = I in #I",
    "let v = I and w = I in w - #I",
    "let v, w = I, I in w - #I",
    "match I, I with 0, v | v, 1 -> #I | v, w when v < w -> #I | _ -> I",
    "match S with Line v -> #I | Pair (Dot, _) -> I",
    "match L with [] -> I | [ v ] | _ :: v :: _ -> #I",
    "weigh S",
    "add3 I I I",
    "let f = add3 I in f I I",
    "twice (fun v -> #I) I",
    "total := I; !total",
    "incr total; I",
    "cells.(I mod 5)",
    "cells.(abs I mod 4) <- I; cells.(1)",
    "origin.x <- I; origin.x",
    "{ y = I; x = I }.y",
    "{ origin with y = I }.x",
    "fst (I, I)",
    "[| I; I |].(1)",
    "raise (Code I)",
    "try I with Code v -> #I",
    "match I with v -> #I | exception Division_by_zero -> I",
    "List.hd L",
    "List.length L",
    "List.fold_left (fun v w -> w + #I) I L",
    "compare S S",
    "compare L L",
    "max I I",
    "let r = ref 0 in for v = I mod 3 to I mod 4 do r := !r + #I done; !r",
    "let r = ref 0 in for v = 2 downto I mod 3 do r := !r * 2 + #I done; !r",
    "let r = ref (I mod 4) in while !r > 0 do decr r; ignore I done; !r",
    "let n = I in let rec even v = if v <= 0 then n else odd (v - 1) and odd v = if v <= 0 then #I else even (v - 1) in even (I mod 6)",
    "let a = Atomic.make I in ignore (Atomic.fetch_and_add a I); Atomic.exchange a I - Atomic.get a",
    "String.length (Printf.sprintf \"%d-%b\" I B)",
    "Array.fold_left ( - ) I (Array.map say cells)",
];
const BOOLS: &[&str] = &[
    "I < I",
    "I >= I",
    "I = I",
    "I == I",
    "not B",
    "B && B",
    "B || B",
    "S = S",
    "S < S",
    "L <> L",
    "L > L",
    "(I, B) <= (I, B)",
    "ref I = ref I",
    "let s = S in s == s",
    "string_of_int I < string_of_int I",
    "Atomic.compare_and_set (Atomic.make I) I I",
    "Some I > None",
    "[| I; I |] < [| I |]",
];
const SHAPES: &[&str] = &["Line I", "Pair (S, S)", "if B then S else Dot"];
const LISTS: &[&str] = &[
    "I :: L",
    "[ I; I ]",
    "L @ L",
    "List.rev L",
    "List.map (fun v -> #I) L",
    "List.filter (fun v -> #B) L",
];

pub fn tests() -> Vec<Trial> {
    (0..6)
        .map(|seed| support::test(format!("sequential::seed_{seed}"), move || check(seed)))
        .chain(support::test_each("sequential::library", "tests/library", check_file))
        .collect()
}

fn check_file(path: &Path) {
    let recorded = support::root().join(path).with_extension("out");
    let expected =
        if recorded.exists() { support::read(recorded) } else { ocaml::run(&support::read(path)) };
    let report = vantage::explore(support::root(), &[path.to_str().unwrap()]);
    assert!(report.codes().is_empty(), "{report}");
    let [printed] = report.outcomes.as_deref().unwrap() else {
        panic!("not one outcome:\n{report}")
    };
    printed.lines().zip(expected.lines()).for_each(|(ours, theirs)| assert_eq!(ours, theirs));
    assert_eq!(*printed, expected);
}

fn check(seed: u64) {
    let mut rng = Rng::with_seed(seed);
    let line = |_| {
        format!(
            "let () = attempt (fun () -> {}); print_newline ()\n",
            generate(&mut rng, 'I', 3, false)
        )
    };
    let lines: Vec<_> = (0..150).map(line).collect();
    let source = PRELUDE.to_owned() + &lines.concat();
    let expected = ocaml::run(&source);
    let report = vantage::explore(folder_with(&[("a.ml", &source)]).path(), &["a.ml"]);
    let [printed] = report.outcomes.as_deref().unwrap() else {
        panic!("not one outcome:\n{report}")
    };
    for ((line, printed), expected) in lines.iter().zip(printed.lines()).zip(expected.lines()) {
        assert_eq!(printed, expected, "{line}");
    }
    assert_eq!(*printed, expected);
}

fn generate(rng: &mut Rng, kind: char, depth: u32, mut has_variable: bool) -> String {
    let forms = match (kind, depth) {
        ('I', 0) if has_variable && rng.bool() => return "v".to_owned(),
        ('I', 0) if rng.bool() => return format!("(say ({}))", rng.i32(-3..6)),
        ('I', 0) => return format!("({})", rng.i32(-3..6)),
        ('B', 0) => return rng.bool().to_string(),
        ('S', 0) => return "Dot".to_owned(),
        (_, 0) => return "(List.init 2 succ)".to_owned(),
        ('I', _) => INTS,
        ('B', _) => BOOLS,
        ('S', _) => SHAPES,
        _ => LISTS,
    };
    let (form, outer) = (forms[rng.usize(..forms.len())].as_bytes(), has_variable);
    let mut text = String::new();
    for (at, &byte) in form.iter().enumerate() {
        let is_hole =
            b"IBSL".contains(&byte) && !form.get(at + 1).is_some_and(u8::is_ascii_lowercase);
        match byte {
            b'#' => has_variable = true,
            _ if is_hole => {
                let depth = rng.u32(..depth);
                text += &generate(
                    rng,
                    byte as char,
                    depth,
                    std::mem::replace(&mut has_variable, outer),
                );
            }
            _ => text.push(byte as char),
        }
    }
    format!("({text})")
}
