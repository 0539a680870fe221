use crate::support::{check, outline};

const ATOMIC: &str =
    "(*@ atomic requires c |=> ?n  atomic ensures c |=> n + 1  ensures result = n *)";

fn body(text: &str) {
    check(&format!("let f c = {ATOMIC} {text}"));
}

#[test]
fn clauses_come_in_any_order() {
    check(
        "let f c d = (*@ ensures result = n + m  atomic ensures c |=> k  atomic requires c |=> ?n
           given k  atomic requires d |=> ?m  atomic ensures d |=> result *) 1",
    );
    check("let f c = (*@ requires c |=> ?n  atomic requires c |=> «type:?n» *) ()");
    check("let f c = (*@ atomic requires c |=> ?n  raises Exit -> n = 0 *) ()");
    check("let f c = (*@ atomic requires c |=> ?n  raises Exit -> «type:result» = 0 *) 0");
    check("(*@ lemma l c «ghost:atomic requires c |=> 0» *)");
    body("(*@ assert «type:n» = 0 *) 0");
}

#[test]
fn the_precondition_is_objective() {
    check("let f r = (*@ atomic requires r |-> 0 at ?v *) ()");
    check("let f r = (*@ atomic requires «not-objective:r |-> 0» *) ()");
    check("let f m = (*@ atomic requires «not-objective:Mutex.held m» *) ()");
    check("let f m = (*@ atomic requires Mutex.guards m «type:?p» *) ()");
}

#[test]
fn only_the_function_itself_commits() {
    body(
        "(*@ open atomic *) Atomic.fetch_and_add c 1 (*@ if result > 0 then commit result else commit *)",
    );
    body("(*@ commit true *) «type:0»");
    body("let g () = (*@ «ghost:commit» *) 0 in g ()");
    body("(fun () -> (*@ «ghost:open atomic» *) 0) ()");
    body("let g () = 0 in (*@ commit max 1 2 *) g ()");
    check("let f () = (*@ atomic ensures true *) (*@ commit Some 1 *) Some 1");
    check("let f () = (*@ ensures true *) (*@ «ghost:commit» *) ()");
}

#[test]
fn the_words_remain_names() {
    let core = outline("let f c atomic = (*@ requires c |=> atomic ensures true *) ()");
    assert!(core.contains("atomic: None"));
    check(
        "(*@ lemma commit n ensures n = n  invariant atomic = true *) let f () = (*@ commit 1; open atomic *) ()",
    );
}
