(* A callee may commit to a result that no real value is, and never return. *)

let rec hang () = (*@ ensures false *) hang ()

type _ t = I : int t | B : bool t

(*@ invariant zero (c : int Atomic.t) = c |=> 0 *)

let sets c : int t =
  (*@ atomic requires c |=> _  atomic ensures c |=> 1 ** result <> I *)
  Atomic.set c 1; (*@ commit *)
  hang ()

let keeps c : int t =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n ** result <> I *)
  (*@ commit *)
  hang ()

let by_index c = (*@ requires zero c *) match sets c with I -> () (* error: invariant *)
let by_binding c = (*@ requires zero c *) let I = sets c in () (* error: invariant *)
let harmless c = (*@ requires zero c *) match keeps c with I -> ()

let other = `B

let tags c : [ `A ] =
  (*@ atomic requires c |=> _  atomic ensures c |=> 1 ** result <> `A *)
  Atomic.set c 1; (*@ commit *)
  hang ()

let by_tag c = (*@ requires zero c *) match tags c with `A -> () (* error: invariant *)
