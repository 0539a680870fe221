(* Two indices may name one cell, and a range may have no index at all. *)

(*@ function f (i : int) : int *)

let whole_cells (a : int array) =
  (*@ requires a.(f 0) |-> _ ** a.(f 1) |-> _  ensures f 0 <> f 1 *)
  ()

let half_cells (a : int array) =
  (*@ requires forall i. 0 <= i < 2 -> a.(f i) |->{1/2} _  ensures f 0 <> f 1 *)
  () (* error: postcondition *)

let one_index (r : int ref) n =
  (*@ requires n = 1 ** forall i. 0 <= i < n -> r |-> 0  ensures result = 0 *)
  !r

let no_index (r : int ref) n =
  (*@ requires n <= 1 ** forall i. 0 <= i < n -> r |-> 0  ensures result = 0 *)
  !r (* error: no-permission *)

let witness_of_an_index (a : int array) n =
  (*@ requires (forall i. 0 <= i < n -> exists j. a.(i) |-> j ** 0 <= j < n) ** 0 < n  ensures 0 <= result < n *)
  a.(0)

let witness_of_no_index (a : int array) n =
  (*@ requires forall i. 0 <= i < n -> exists j. a.(i) |-> j ** 0 <= j < n  ensures 0 < n *)
  () (* error: postcondition *)
