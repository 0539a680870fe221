//! What was meant as an annotation is never passed over in silence, and prose is.

use crate::support::{check, compiled, notes};

#[test]
fn comments_that_are_nearly_annotations_warn() {
    for comment in [
        "(* @ requires x > 0 *)",
        "(* @requires x > 0 *)",
        "(** @requires x > 0 *)",
        "(**@ ensures result > 0 *)",
        "(*\r\n\t@ Requires x > 0 *)",
        "(* @ensure true *)",
        "(* @ positive x *)",
        "(*! requires x > 0 *)",
        "(* requires x > 0 *)",
        "(* requires a > 0 *)",
        "(** ensures result = x *)",
        "(* require x > 0 *)",
        "(* requires lock x *)",
        "(* given p : prop  requires p *)",
        "(* atomic requires x |=> ?v *)",
        "(* trusted *)",
        "(* predicate cell r = r |-> _ *)",
        "(* lemma l n ensures n = n *)",
    ] {
        let text = format!("let f x = «syntax:{comment}» x");
        check(&text);
        assert!(notes(&format!("let f x = {comment} x")).contains("`(*@"), "{comment}");
    }
    check("let f x = while x do «syntax:(* invariant x *)» () done");
    check("let f x = (*@requires x*) x");
}

#[test]
fn prose_and_documentation_do_not_warn() {
    for comment in [
        "(** @raise Exit if [x] is 0 *)",
        "(** @raises Exit when it is empty *)",
        "(** @param x a number  @return the same  @since 5.1 *)",
        "(* @ is too slow for this *)",
        "(* requires the lock *)",
        "(* requires that x > 0 *)",
        "(* Requires Linux 6 *)",
        "(* Invariant: x <> 0 *)",
        "(* ensure nothing leaks *)",
        "(* raises Not_found *)",
        "(* assert (x > 0); *)",
        "(* function application *)",
        "(*****)",
        "(**)",
    ] {
        check(&format!("let f x = {comment} x"));
    }
}

#[test]
fn attributes_named_like_clauses_warn() {
    check("let f x = x «syntax:[@@requires» x > 0] «syntax:[@@ensure» true] [@@inline]");
}

#[test]
fn a_misspelt_keyword_gets_a_suggestion_wherever_it_stands() {
    for (text, keyword) in [
        ("let f x = (*@ require x > 0 *) x", "requires"),
        ("let f x = (*@ require x *) x", "requires"),
        ("let f x = (*@ Requires x *) x", "requires"),
        ("let f x = (*@ requires x > 0 ensure result > 0 *) x", "ensures"),
        ("let f x = (*@ requires x > 0 ENSURES result > 0 *) x", "ensures"),
        ("let f x = (*@ requires x > 0 raise Exit *) x", "raises"),
        ("let f x = (*@ given p require p *) x", "requires"),
        ("let f x = (*@ ensures true trustd *) x", "trusted"),
        ("let f x = (*@ requires foral i. i = x *) x", "forall"),
        ("let f x = while x do (*@ invarient x *) () done", "invariant"),
        ("(*@ predicat p x = x > 0 *)", "predicate"),
        ("(*@ predicate p = true predicat q = true *)", "predicate"),
        ("(*@ lema l x ensures x = x *)", "lemma"),
        ("(*@ lemma l x ensure p *)", "ensures"),
        ("module type S = sig val f : int -> int (*@ require true *) end", "requires"),
    ] {
        assert!(notes(text).contains(&format!("did you mean `{keyword}`")), "{text}");
    }
}

#[test]
fn a_name_may_resemble_a_keyword() {
    let text = "(*@ predicate acquires give = give > 0  predicate both x = acquires x *)
        let f required = (*@ requires acquires required *) ()";
    assert_eq!(compiled(text, |found| found.diagnostics), []);
}

#[test]
fn gospel_is_named() {
    for item in [
        "type t (*@ mutable model view : int *)",
        "val f : int ref -> unit (*@ f r modifies r ensures !r = 0 *)",
        "val f : int ref -> unit (*@ f r ensures !r = old (!r) *)",
        "val f : int -> int (*@ r = f x checks x > 0 *)",
    ] {
        assert!(notes(&format!("module type S = sig {item} end")).contains("Gospel"), "{item}");
    }
}
