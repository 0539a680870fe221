use crate::support::same;

#[test]
fn operators() {
    same(
        "let f a b c g r = $",
        &[
            ("a - b - c", "(a - b) - c"),
            ("a + b * c mod 2", "a + ((b * c) mod 2)"),
            ("- a * b", "(- a) * b"),
            ("- g a", "- (g a)"),
            ("a -1", "a - 1"),
            ("a + 1 :: b @ c", "((a + 1) :: b) @ c"),
            ("a = b = c", "(a = b) = c"),
            ("a || b && c = r", "a || (b && (c = r))"),
            ("r := a, b || c", "r := (a, (b || c))"),
            ("!r.contents", "(!r).contents"),
            ("a, r.(0) <- b, c", "a, (r.(0) <- (b, c))"),
            ("g a.(0) b", "g (a.(0)) b"),
        ],
    );
}

#[test]
fn forms_that_reach_to_the_right() {
    same(
        "let f a b c g r = $",
        &[
            ("if a then r := b; c", "(if a then (r := b)); c"),
            ("if a then if b then c else r", "if a then (if b then c else r)"),
            ("if a then let x = b in g x; c else r", "if a then (let x = b in (g x; c)) else r"),
            ("if a then match b with _ -> c else r", "if a then (match b with _ -> c) else r"),
            ("1 + if a then b else c + 2", "1 + (if a then b else (c + 2))"),
            ("if a then b else c, r", "if a then b else (c, r)"),
            ("[ fun x -> a; b ]", "[ (fun x -> (a; b)) ]"),
            (
                "match a with 0 -> match b with 1 -> c | _ -> r",
                "match a with 0 -> (match b with 1 -> c | _ -> r)",
            ),
            ("begin a; b; end", "a; b"),
        ],
    );
}

#[test]
fn patterns() {
    same(
        "let f = function $ -> ()",
        &[
            ("a :: b, c", "(a :: b), c"),
            ("0, x | x, 0", "(0, x) | (x, 0)"),
            ("a, b as c, d", "((a, b) as c), d"),
            ("Some Some x :: _", "(Some (Some x)) :: _"),
        ],
    );
}

#[test]
fn assertions() {
    same(
        "let f r c a n b = (*@ given (p q : prop) (v w : view) requires $ *) ()",
        &[
            ("r |-> n - 1 ** 0 < n", "(r |-> (n - 1)) ** (0 < n)"),
            ("p \\/ q ** p at v", "p \\/ (q ** (p at v))"),
            ("r |->{_} 1 at join v w", "(r |->{_} 1) at (join v w)"),
            ("c |=>?x carries?u at v", "(c |=> ?x carries ?u) at v"),
            ("r |-> b || n = -7", "r |-> (b || (n = (-7)))"),
            ("b -> b -> p \\/ q", "b -> (b -> (p \\/ q))"),
            ("p ** if b then q ** p", "p ** (if b then (q ** p))"),
            ("b && forall i. i = n -> b", "b && (forall i. (i = n -> b))"),
            (
                "forall i. 0 <= i < n -> a.(i) |-> _ requires p",
                "(forall i. (0 <= i < n) -> (a.(i) |-> _)) ** p",
            ),
        ],
    );
}
