use crate::support::{outline, program, same};
use vantage_frontend::core::*;

#[test]
fn programs_can_be_shared_between_threads() {
    fn shared(_: impl Send + Sync) {}
    shared(program(""));
}

#[test]
fn nested_functions_are_one() {
    same("let f $", &[("x y = x + y", "= fun x -> fun y -> x + y")]);
    assert_eq!(outline("let f x = (*@ ensures true *) fun y -> y").matches("params").count(), 2);
}

#[test]
fn primitives() {
    assert_eq!(outline("let f a = a |> Atomic.get |> succ").matches("Apply(").count(), 1);
    assert!(outline("let f a = Atomic.set a").contains("Function(Function"));
    assert!(outline("let f a b = (*@ requires a <> b *) ()").contains("Same"));
    assert!(outline("let f () = (*@ given v requires v >= bottom *) ()").contains("ViewIncluded"));
    assert!(outline("let f n = Printf.printf \"%d%c%%%!\" n 'a'").contains("Concat"));
}

#[test]
fn piped_operands_are_never_lazy() {
    let pairs =
        [("(&&) a @@ b", "((&&) a) b"), ("b |> (||) a", "((||) a) b"), ("(&&) a b", "a && b")];
    same("let f a b = $", &pairs);
}

#[test]
fn a_format_binds_its_last_argument_first() {
    let core = outline("let s = Printf.sprintf \"%d%d\" 111 222");
    assert!(core.find("Int(222)").expect("a literal") < core.find("Int(111)").expect("a literal"));
}

#[test]
fn connectives_over_facts_are_terms() {
    let requires = |assertion| outline(&format!("let f n r = (*@ requires {assertion} *) ()"));
    let pure = "requires: Assertion { kind: Pure";
    assert!(requires("n = 0 \\/ (forall i j. i < j -> exists k. k = n)").contains(pure));
    assert!(!requires("n = 0 \\/ r |-> 1").contains(pure));
    assert!(!requires("n = None \\/ n = Some _").contains(pure));
    assert!(!requires("n = 0 ** n = 1").contains(pure));
}

fn lifted(assertions: &[&str]) -> Vec<(usize, usize)> {
    let user =
        |assertion| format!("let f m a b = (*@ requires Mutex.guards m ({assertion}) *) ()\n");
    let program = program(&format!(
        "type t = A | B of int\n{}",
        assertions.iter().map(user).collect::<String>()
    ));
    let signatures = program.predicates.iter().map(|predicate| &predicate.signature);
    signatures
        .filter(|each| each.name == "_" && program.owns(each.span))
        .map(|each| (each.params.len(), each.generics.len()))
        .collect()
}

#[test]
fn assertions_of_one_shape_share_a_predicate() {
    assert_eq!(lifted(&["a |-> ?x ** x > 0", "fst b |-> ?y ** y > a + 1"]), [(2, 0)]);
    assert_eq!(lifted(&["(a : int ref) |-> _", "b |-> _"]), [(1, 1)]);
    assert_eq!(lifted(&["a |-> _", "a |->{_} _", "a |=> _"]).len(), 3);
    assert_eq!(lifted(&["a |-> B _", "a |-> Some _"]).len(), 2);
    assert_eq!(
        lifted(&["a |-> ?x ** b |-> ?y ** x < y", "a |-> ?x ** b |-> ?y ** y < x"]).len(),
        2
    );
    assert_eq!(lifted(&["a |-> ?x ** Mutex.guards m (x |-> _)", "b |-> 1"]).len(), 3);
}

#[test]
fn recursion_is_found() {
    let program = program(
        "(*@ function even n = n = 0 || odd (n - 1)  function odd n = not (even n)
             function other n = even n  function spin (n : int) : int = spin n
             predicate direct m = Mutex.guards m (direct m ** true)  predicate plain m = direct m *)",
    );
    let group = |name| {
        let found = program.logic_functions.iter().find(|each| each.signature.name == name);
        found.and_then(|each| Some(each.recursion.as_ref()?.group))
    };
    assert!(group("even").is_some() && group("even") == group("odd"));
    assert!(group("other").is_none() && group("spin").is_some() && group("spin") != group("odd"));
    let recursive =
        |each: &&Predicate| matches!(each.kind, PredicateKind::Defined { recursive: true, .. });
    let own = program.predicates.iter().filter(|each| !program.is_in_library(each.signature.span));
    let names: Vec<_> = own.filter(recursive).map(|each| &each.signature.name).collect();
    assert_eq!(names, ["direct"]);
}

#[test]
fn every_occurrence_has_its_type_arguments() {
    let program = program("let rec f x = (*@ given g : 'b ghost_ref *) f x let y () = f 1");
    let Some(Definition::Functions(group, _)) = program.definitions.iter().nth_back(1) else {
        panic!()
    };
    let (id, function) = &group.members[0];
    assert_eq!(program[*id].generics.len(), 3);
    Node::Function(function).walk(&mut |node| {
        if let Node::Expr(Expr { kind: ExprKind::Var(id, types), .. }) = node {
            assert_eq!(types.len(), program[*id].generics.len());
        }
    });
}
