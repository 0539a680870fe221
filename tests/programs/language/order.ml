(* A proof must hold for every order of operands. *)

let left_last r = (*@ requires r |-> _  ensures r |-> 1 *) ((r := 1), (r := 2)) (* error: postcondition "runs first" *)
let right_last r = (*@ requires r |-> _  ensures r |-> 2 *) ((r := 1), (r := 2)) (* error: postcondition *)
let either_last r = (*@ requires r |-> _  ensures r |-> ?n ** 1 <= n <= 2 *) ((r := 1), (r := 2))
let difference a b = (*@ requires a |=> 3 ** b |=> 1  ensures result = 2 *) Atomic.get a - Atomic.get b
let next r = (*@ requires r |-> ?n  ensures r |-> n + 1 ** result = n *) incr r; !r - 1
let commutes r = (*@ requires r |-> 0  ensures result = 1 *) next r + next r
let does_not r = (*@ requires r |-> 0  ensures result = 1 *) next r - next r (* error: postcondition *)
let bindings r = (*@ requires r |-> 0  ensures result = 0 *) let a = next r and _ = next r in a (* error: postcondition *)
let middle_first r = (*@ requires r |-> 0 *) let _, b, _ = (next r, next r, next r) in assert (b <> 0) (* error: assertion *)

let acquire_then_read a r =
  (*@ requires a |=> 0 carries ?v ** r |-> 1 at v *)
  !r + Atomic.get a (* error: not-seen *)

let lazy_operators a r = (*@ requires a |=> 0 carries ?v ** r |-> 1 at v *) Atomic.get a = 0 && !r = 1

let too_many r =
  (*@ requires r |-> 0 *)
  [| next r; next r; next r; next r; next r; next r; next r; next r; next r; next r; next r; next r |] (* error: evaluation-order *)

let matches_first o = (*@ raises Exit -> true *) let (Some x) = o and y = raise Exit in x + y (* error: exception "Match_failure" *)
let matches o = (*@ requires o <> None  raises Exit -> true *) let (Some x) = o and y = raise Exit in x + y
