use crate::support::check;

#[test]
fn a_prop_is_only_a_parameter() {
    check(
        "let f m b r =
           (*@ given q requires Mutex.guards m ?p ** q ensures Mutex.guards m (if b then p else q) *)
           (*@ let s = r |-> _; let t = if b then s else p; assert t *) ()",
    );
    check("let f m = (*@ ensures Mutex.guards m «type:?p» *) ()");
    check("let f m b = (*@ requires if b then Mutex.guards m «type:_» *) ()");
    check("let f () = (*@ requires forall «type:p» : prop. p *) ()");
    check("let f m = (*@ assert Mutex.guards m ?p *) ()");
    check("let f m = (*@ assume Mutex.guards m «type:?p» *) ()");
    check("let f () = (*@ given p q : prop requires «type:p = q» *) ()");
    check("let f () = (*@ given «type:ps» : prop list *) ()");
    check("let f () = (*@ given p : prop *) (*@ let g = «type:ghost_ref p» *) ()");
    check("let f m «type:p» = (*@ requires Mutex.guards m p *) ()");
    check("type t = { a : int (*@ field p : «type:prop» *) }");
    check("(*@ predicate any x = true  predicate q (p : prop) = «type:any p» *)");
    check("(*@ function «type:f» (r : int ref) = r |-> _ *)");
    check("(*@ function f («type:p» : prop) = 1 *)");
}
