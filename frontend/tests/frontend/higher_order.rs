use crate::support::{check, program};
use vantage_frontend::core::*;

const ALL: &str = "
    (*@ predicate all (phi : 'a -> prop) xs = match xs with [] -> true | x :: r -> phi x ** all phi r
        predicate owns r x = r |-> x *)";

#[test]
fn predicates_are_arguments() {
    let requires = |text| check(&format!("{ALL} let f r xs = (*@ requires {text} *) ()"));
    requires("all (owns r) xs");
    requires("all ?phi xs ** phi 1");
    requires("all (fun (x, v) -> r |-> x ** seen v) [(1, bottom)]");
    requires("«type:owns r»");
    requires("all («type:if true then owns r else owns r») xs");
    requires("exists «type:phi». all phi xs");
    requires("all «not-objective:Mutex.held» xs");
    requires("«type:all (Mutex.guards r) []»");
    check("let f () = (*@ given «type:phi» : prop -> prop *) ()");
    check("let f () = (*@ given phi : int -> prop requires «type:phi = phi» *) ()");
    check("(*@ invariant i (phi : int -> prop) v = phi 0 at v *)");
    check("(*@ invariant i (phi : int -> prop) = «not-objective:phi 0» *)");
    check(&format!(
        "{ALL} let f xs = (*@ given phi requires all phi xs *) ()
         let g r = (*@ with phi = owns r *) f [1]; (*@ with phi = fun x -> x > 0 *) f [2]"
    ));
}

fn lifted(text: &str) -> Vec<Predicate> {
    let mut all = program(text).predicates;
    all.retain(|each| each.signature.name == "_" && each.signature.span.file.0 == 0);
    all
}

#[test]
fn a_partly_applied_variable_is_lifted() {
    let all = lifted(&format!(
        "{ALL} let f xs = (*@ given psi : int -> int -> prop
           requires all (psi 1) xs ** all (fun y -> psi 2 y) xs *) ()"
    ));
    assert_eq!(all.iter().map(|each| each.signature.params.len()).collect::<Vec<_>>(), [3]);
}

#[test]
fn recursion_passes_through_arguments_and_contracts() {
    let program = program(&format!(
        "{ALL} (*@ predicate tree (n : int) = all tree [n]
                  predicate stream f = (calls f ?x ensures stream f ** x = result) *)"
    ));
    for each in program.predicates {
        if ["tree", "stream"].contains(&each.signature.name.as_str()) {
            assert!(matches!(each.kind, PredicateKind::Defined { recursive: true, .. }));
        }
    }
}

#[test]
fn function_values_have_contracts() {
    check(
        "let f f g x = (*@ given r : int -> prop
           requires (calls once f x ensures (calls once g result ensures r result))
           ensures r result *) g (f x)",
    );
    check(
        "let f g = (*@ requires (calls g ?x _ given y requires x > y raises Exit -> x = 0) *) ()",
    );
    check("let f g = (*@ requires (calls g ?x ensures true) ** «type:x» = 0 *) ()");
    check("let f (g : int) = (*@ requires (calls «type:g» 1 ensures true) *) ()");
    check("let f g = (*@ requires (calls g 1 ensures true «syntax:trusted») *) ()");
    check("let f g r = (*@ requires (calls g («ghost:!r») ensures true) *) ()");
    check("(*@ invariant i f v = (calls f () ensures true) at v *)");
    check("(*@ invariant i f = «not-objective:(calls f () ensures true)» *)");
    check("(*@ predicate calls once = once > 0 *) let f once = (*@ requires (calls once) *) ()");
}

#[test]
fn contracts_of_one_shape_share_a_predicate() {
    let count = |other| {
        let first = "(calls f ?x requires x > 0 ensures result = x)";
        lifted(&format!("let f f g = (*@ requires {first} ** {other} *) ()")).len()
    };
    assert_eq!(count("(calls g ?y requires y > 1 ensures result = y)"), 1);
    assert_eq!(count("(calls once g ?y requires y > 1 ensures result = y)"), 2);
    assert_eq!(count("(calls g ?y requires y > 1 ensures y = result)"), 2);
}
