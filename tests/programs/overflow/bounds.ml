(* The integers of real code are bounded, and no others. *)

type counter = { limit : int; mutable count : int (*@ field total : int *) }

let below x y = (*@ requires x < (y : int) *) x + 1
let in_cell r s = (*@ requires r |-> ?x ** s |-> ?y ** x < (y : int) *) incr r
let in_field c = (*@ requires c.count |-> ?n ** n < c.limit *) c.count <- c.count + 1
let in_list = fun xs -> (*@ ensures true *) match xs with x :: y :: _ when x < y -> x + 1 | _ -> 0
let lengths a s = (*@ ensures true *) Array.length a + Array.length a + String.length s
let of_call f = (*@ requires (calls f () ensures 0 <= result) *) f () - max_int

let below_ghost x = (*@ given y : int  requires x < y *) x + 1 (* error: overflow *)
let below_ghost_field c x = (*@ requires x < c.total *) c.limit, x + 1 (* error: overflow *)
let below_ghost_cell x = (*@ given g : int ghost_ref  requires g |-> ?y ** x < y *) x + 1 (* error: overflow *)

let twice x = x + x

let ghosts x =
  (*@ requires x = max_int *)
  (*@ let big = twice x + 1; assert big > max_int *)
  let c = { limit = x; count = 0 (*@ field total = big + 1 *) } in
  let d = { c with count = 1 } in
  (*@ assert d.total > max_int *)
  assert (d.limit = 0) (* error: assertion *)

let named () = (*@ given n : int  requires n > max_int *) ()

let passes () =
  (*@ ensures true *)
  (*@ with n = max_int + 1 *) named ();
  assert false (* error: assertion *)

(*@ lemma unbounded (n : int) ensures n <= max_int proof let m = n + 1 *) (* error: postcondition *)

(* A contract on a function value speaks of real code, whoever proves it. *)
(*@ predicate grows (f : int -> int) (top : int) = (calls f ?x requires x <= top ensures result > x)
    lemma keep (f : int -> int) (top : int) requires grows f top ensures grows f top *)

let use f x = (*@ requires grows f x *) assert (f x > x)

let proved_by_a_ghost () =
  (*@ ensures true *)
  let f = Fun.id (fun x -> x + 1) in
  (*@ keep f 5 *)
  use f 5

let wraps_for_a_ghost () =
  (*@ ensures true *)
  let f = Fun.id (fun x -> x + 1) in (* error: overflow *)
  (*@ keep f max_int *)
  use f max_int

let next x = x + 1 (* error: overflow *)

(*@ lemma next_grows () ensures grows next 5 *)
(*@ lemma next_wraps () ensures grows next max_int *)
