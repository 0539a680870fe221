(* Only a write releases, and only a real access acquires. *)

(*@ lemma peek (a : int Atomic.t) v requires a |=> 1 carries v  ensures a |=> 1 carries v *)

let after_a_read a r = (*@ requires a |=> 1 carries ?v ** r |-> 1 at v *) ignore (Atomic.get a); !r
let after_a_lemma a r = (*@ requires a |=> 1 carries ?v ** r |-> 1 at v *) (*@ peek a v *) !r (* error: not-seen *)

let after_a_ghost_cell r =
  (*@ given (g : view ghost_ref) (v : view)  requires g |-> v ** r |-> 1 at v *)
  (*@ g := !g *)
  !r (* error: not-seen *)

let after_a_commit a r =
  (*@ given v : view  requires r |-> 1 at v  atomic requires a |=> 1 carries v  atomic ensures a |=> 1 carries v *)
  (*@ open atomic; commit () *)
  ignore !r (* error: not-seen *)

let cas_on_success a =
  (*@ given w : view  requires a |=> _ ** seen w  ensures if result then a |=> _ carries w *)
  Atomic.compare_and_set a 0 1

let cas_either_way a =
  (*@ given w : view  requires a |=> _ ** seen w  ensures a |=> _ carries w *)
  Atomic.compare_and_set a 0 1 (* error: postcondition *)

(* Equal contents do not make a swap of blocks succeed. *)
let cas_of_a_block a =
  (*@ given w : view  requires a |=> Some 1 ** seen w  ensures a |=> _ carries w *)
  Atomic.compare_and_set a (Some 1) None (* error: postcondition *)

(*@ predicate cell (r : int ref) = r |-> _
    predicate cells (rs : int ref list) = match rs with [] -> true | r :: rest -> cell r ** cells rest
    invariant fixed (rs : int ref list) (p : prop) (v : view) = cells rs at v ** p at v *)

let shares_at_its_view rs = (*@ given p : prop  requires cells rs ** p *) (*@ let v = current_view (); share fixed rs p v *) ()
let shares_at_any_view rs = (*@ given (p : prop) (v : view)  requires cells rs ** p *) (*@ share fixed rs p v *) () (* error: invariant *)

(* A block's first contents need no view. Later ones do. *)
let first_contents () = (*@ ensures result |-> 0 at bottom *) ref 0
let later_contents () = (*@ ensures result |-> 0 at bottom *) let r = ref 0 in r := 0; r (* error: postcondition *)
