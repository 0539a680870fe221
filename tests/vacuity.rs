//! Warnings of vacuous proofs. Each case has a line that must get one, and a twin that gets none.

use crate::support::{self, folder_with, report::Verdict, vantage::verify};
use libtest_mimic::Trial;

/// A name, a program, the line and the words of its warning, and the edit that mends it.
const CASES: [(&str, &str, usize, &str, [&str; 2]); 12] = [
    (
        "pure_precondition",
        "let f x =\n  (*@ requires x > 0 ** x < 0  ensures result = 1 *)\n  1",
        2,
        "precondition is contradictory",
        ["x < 0", "x < 9"],
    ),
    (
        "cell_owned_twice",
        "let f r s =\n  (*@ requires r |-> 1 ** r |-> 1 *)\n  ignore s; r := 2",
        2,
        "precondition is contradictory",
        ["** r", "** s"],
    ),
    (
        "atomic_precondition",
        "let f a =\n  (*@ atomic requires a |=> ?n ** n < n\n      atomic ensures a |=> n *)\n  let v : int = Atomic.get a in (*@ commit v *) v",
        2,
        "precondition is contradictory",
        ["n < n", "n <= n"],
    ),
    (
        "lemma",
        "(*@ lemma l (x : int)\n  requires x < x\n  ensures x = x *)",
        2,
        "precondition is contradictory",
        ["x = x", "false"],
    ),
    (
        "closure",
        "let f () =\n  (*@ ensures true *)\n  let g x = (*@ requires x < 0 ** x > 0 *) x in\n  ignore g",
        3,
        "precondition is contradictory",
        ["x > 0", "x > -5"],
    ),
    (
        "invariant",
        "(*@ invariant i (a : int Atomic.t) = a |=> ?n ** n < 0 ** 0 < n *)\nlet f a =\n  (*@ requires i a  ensures result < 0 *)\n  Atomic.get a",
        4,
        "invariant `i` is contradictory",
        [" ** 0 < n", ""],
    ),
    (
        "branch",
        "let f x =\n  (*@ requires x > 0  ensures result > 0 *)\n  if x > 0 then x\n  else 0 - x",
        4,
        "cannot reach",
        ["0 - x", "invalid_arg \"f\""],
    ),
    (
        "helper",
        "let fail () = print_newline (); ()\nlet f x =\n  (*@ requires x > 0 *)\n  if x <= 0 then fail ()",
        4,
        "cannot reach",
        ["print_newline (); ()", "invalid_arg \"f\""],
    ),
    (
        "arm",
        "let f x =\n  (*@ requires x <> None *)\n  match x with Some n -> n\n  | None -> max 0 1",
        4,
        "cannot reach",
        ["-> max 0 1", "-> assert false"],
    ),
    (
        "after_assume",
        "let f r =\n  (*@ requires r |-> 0 *)\n  (*@ assume false *)\n  r := 1",
        4,
        "cannot reach",
        ["false", "true"],
    ),
    (
        "after_an_endless_call",
        "let rec spin () = (*@ ensures false *) spin ()\nlet () =\n  spin ();\n  assert (1 = 2)",
        4,
        "cannot reach",
        ["assert (1 = 2)", "()"],
    ),
    (
        "loop_body",
        "let f n r =\n  (*@ requires n < 0 ** r |-> 0 *)\n  for _ = 0 to n do\n    ignore !r\n  done",
        4,
        "cannot reach",
        ["n < 0", "n < 5"],
    ),
];

pub fn tests() -> Vec<Trial> {
    let trial = |(name, program, line, words, [old, new]): (&str, &'static str, _, _, [_; 2])| {
        support::test(format!("vacuity::{name}"), move || {
            let report = |text: &str| verify(folder_with(&[("a.ml", text)]).path(), &["a.ml"]);
            let (vacuous, mended) =
                (report(program), report(&program.replacen::<&str>(old, new, 1)));
            vacuous.assert_verdict(Verdict::Ok);
            let found = Vec::from_iter(
                vacuous
                    .diagnostics
                    .iter()
                    .map(|it| (it.code.as_str(), it.line(), it.mentions(words))),
            );
            assert_eq!(found, [("vacuous", Some(line), true)], "{vacuous}");
            assert!(mended.diagnostics.is_empty(), "{mended}");
        })
    };
    CASES
        .into_iter()
        .map(trial)
        .chain(support::named!["vacuity": precautions_get_no_warning])
        .collect()
}

fn precautions_get_no_warning() {
    let program = "exception Stop
let first n = (*@ ensures true *)
  try (while true do if n > 0 then raise Stop done; 0) with Stop -> 1
let escapes () = (*@ ensures true *)
  let f y = if y > 0 then y + 1 else y - 1 in (f 1, f)
let guard x = (*@ requires x > 0 *)
  if x <= 0 then (print_endline \"bad\"; assert false) else x
";
    let report = verify(folder_with(&[("a.ml", program)]).path(), &["a.ml"]);
    assert!(report.diagnostics.is_empty(), "{report}");
}
