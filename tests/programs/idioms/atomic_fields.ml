(* An [[@atomic]] field is an atomic cell, which an annotation names as the field. *)
type t = { mutable ready : bool; [@atomic] mutable data : int; mutable hits : int [@atomic] }

(*@ invariant mailbox (t : t) = t.ready |=> ?up carries ?v ** (if up then t.data |->{_} 42 at v) *)

let send t =
  (*@ requires mailbox t ** t.data |-> _ *)
  t.data <- 42;
  t.ready <- true

let receive t = (*@ requires mailbox t *) if t.ready then assert (t.data = 42)

let too_early t =
  (*@ requires mailbox t ** t.data |-> _ *)
  t.ready <- true (* error: invariant *)

let () =
  let t = { ready = false; data = 0; hits = 1 } in
  let copy = { t with data = 1 } in
  copy.hits <- 2;
  assert (t.hits = 1 && t != copy && t == t)
