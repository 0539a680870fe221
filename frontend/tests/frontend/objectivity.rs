use crate::support::check;

#[test]
fn invariants_are_objective() {
    let invariant = |body: &str| {
        check(&format!(
            "(*@ predicate cell r = r |-> _
                 predicate chain r n = if n > 0 then chain r (n - 1) else cell r
                 predicate flags c n = c |=> _ ** (if n > 0 then flags c (n - 1))
                 predicate unknown
                 objective predicate known
                 invariant i (r : int ref) (c : int Atomic.t) (p : prop) (v : view) d = {body} *)"
        ));
    };
    invariant(
        "r |-> _ at v ** p at v ** chain r 1 at v ** flags c 1 ** known ** Domain.joinable d p",
    );
    for part in ["r |-> _", "r |->{_} 1", "seen v", "p", "chain r 1", "unknown"] {
        invariant(&format!("c |=> _ ** «not-objective:{part}»"));
        invariant(&format!("known \\/ (forall k. k > 0 -> «not-objective:{part}»)"));
    }
}

#[test]
fn local_predicates_stay_with_their_domain() {
    let holding = "(*@ predicate holding m = Mutex.held m ** true *)";
    check(&format!("{holding} let f m = (*@ requires holding m *) (*@ unfold holding m *) ()"));
    check(&format!("{holding} (*@ invariant i m v = «not-objective:holding m» at v *)"));
    check("let f m = (*@ given v requires «not-objective:Mutex.held m» at v *) ()");
    check("let f m = (*@ requires Mutex.guards m («not-objective:Mutex.held m») *) ()");
    check("let f m = (*@ requires Mutex.guards m («not-objective:Mutex.held m» ** true) *) ()");
    check("let f m = (*@ with p = «not-objective:Mutex.held m» *) Mutex.create ()");
    check("let f m = (*@ let p = «not-objective:Mutex.held m» *) ()");
}
