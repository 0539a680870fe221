(* The body of an iterated conjunction may be any assertion. *)

(*@ invariant positive (c : int Atomic.t) = c |=> ?n ** 0 < n
    predicate counters (a : int Atomic.t array) = forall i. 0 <= i < Array.length a -> a.(i) |->{_} ?c ** positive c *)

let bump a k = (*@ requires counters a ** 0 <= k < Array.length a  ensures counters a *) Atomic.incr a.(k)
let drop a k = (*@ requires counters a ** 0 <= k < Array.length a *) Atomic.decr a.(k) (* error: invariant *)

(*@ predicate owned (a : int Atomic.t array) (x : int) =
      forall i. 0 <= i < Array.length a -> a.(i) |->{_} ?c ** c |=> ?n ** x <= n *)

let raise_one a k = (*@ requires owned a 0 ** 0 <= k < Array.length a  ensures owned a 0 *) Atomic.incr a.(k)
let raise_all a k = (*@ requires owned a 0 ** 0 <= k < Array.length a  ensures owned a 1 *) Atomic.incr a.(k) (* error: postcondition *)

(*@ predicate slots (a : int array) (m : (int, unit) ghost_map) =
      forall i. 0 <= i < Array.length a -> (m.(i) |-> () \/ a.(i) |-> _) *)

let trade a k =
  (*@ requires slots a ?m ** m.(k) |-> () ** 0 <= k < Array.length a  ensures slots a m ** a.(k) |-> _ *)
  ()

let steal a k =
  (*@ requires slots a ?m ** 0 <= k < Array.length a  ensures slots a m ** a.(k) |-> _ *)
  () (* error: postcondition *)

(*@ predicate grid (m : (int * int, int) ghost_map) (n : int) =
      forall i j. 0 <= i < n && 0 <= j < n -> m.(i, j) |-> ?x ** 0 <= x *)

let mark n = (*@ requires grid ?m n ** 2 < n  ensures grid m n *) (*@ m.(1, 2) := 7 *) ()
let mark_negative n = (*@ requires grid ?m n ** 2 < n  ensures grid m n *) (*@ m.(1, 2) := -7 *) () (* error: postcondition *)

let copies () = (*@ given p : prop  requires p ** p  ensures forall i. 0 <= i < 2 -> p *) ()
let too_many_copies () = (*@ given p : prop  requires p ** p  ensures forall i. 0 <= i < 3 -> p *) () (* error: postcondition *)

(*@ function f (i : int) : int *)

let pure n = (*@ requires (forall i. 0 <= i < n -> 0 < f i) ** 3 < n  ensures 0 < f 2 ** (forall j. 1 <= j < n -> 0 <= f (j - 1)) *) ()
let pure_outside n = (*@ requires forall i. 0 <= i < n -> 0 < f i  ensures 0 < f n *) () (* error: postcondition *)
let nested_quantifiers () = (*@ requires forall i. exists j. i < j  ensures false *) () (* error: postcondition *)

(* What a family says of its indices is known only where it is owned. *)
let owned_family c (a : int array) (b : int array) =
  (*@ requires (if c then forall i. 0 <= i < 1 -> a.(i) |-> 0) ** b.(0) |-> 0  ensures c -> 0 < result *)
  Array.length a

let absent_family c (a : int array) (b : int array) =
  (*@ requires (if c then forall i. 0 <= i < 1 -> a.(i) |-> 0) ** b.(0) |-> 0  ensures 0 < result *)
  Array.length a (* error: postcondition *)

(*@ invariant flags (a : bool Atomic.t array) = forall i. 0 <= i < 2 -> a.(i) |->{_} ?c at bottom ** c |=> _ *)

let set_first a = (*@ requires flags a ** a.(0) |->{_} _ *) Atomic.set a.(0) true
let set_third a = (*@ requires flags a ** a.(2) |->{_} _ *) Atomic.set a.(2) true (* error: no-permission *)

(* An index that is paid apart must not depend on the generic one. *)
let one_cell_by_two_names a =
  (*@ requires a.(0) |-> 0 ** (forall i. f i = 0)
      ensures forall i. 0 <= i < 2 -> a.(f i) |-> 0 ** f (abs i) = 0 *)
  () (* error: postcondition *)
