(* An invariant is open for one atomic access, with the pure and ghost steps around it. *)

(*@ invariant even (a : int Atomic.t) = a |=> ?n ** n mod 2 = 0 *)

let read a = (*@ requires even a  ensures result mod 2 = 0 *) Atomic.get a
let set_even a = (*@ requires even a *) Atomic.set a 4
let set_odd a = (*@ requires even a *) Atomic.set a 3 (* error: invariant *)
let without_instance a = (*@ ensures true *) Atomic.set a 4 (* error: no-permission *)

let two_steps a =
  (*@ requires even a *)
  Atomic.set a 1; (* error: invariant *)
  Atomic.set a 2

let interference a =
  (*@ requires even a *)
  let first = Atomic.get a in
  assert (first = Atomic.get a) (* error: assertion *)

let kept a = (*@ requires even a  ensures a |=> _ *) ignore (Atomic.get a) (* error: postcondition *)

let broken_at_raise a =
  (*@ requires even a  raises Exit -> true *)
  Atomic.set a 1; (* error: invariant *)
  raise Exit

let one_of_two c a b = (*@ requires even a ** even b *) Atomic.set (if c then a else b) 2
let one_of_two_odd c a b = (*@ requires even a ** even b *) Atomic.set (if c then a else b) 1 (* error: invariant *)
let duplicable a = (*@ requires even a  ensures even a ** even a *) ()

(*@ invariant mirror (a : int Atomic.t) (g : int ghost_ref) = a |=> ?n ** g |-> n *)

let ghost_after a =
  (*@ requires mirror a ?g *)
  Atomic.set a 1 (*@ g := 1 *)

let ghost_before a =
  (*@ requires mirror a ?g *)
  (*@ open mirror a g; g := 1 *)
  Atomic.set a 1

let ghost_without_open a =
  (*@ requires mirror a ?g *)
  (*@ g := 1 *) (* error: no-permission "after `open`" *)
  Atomic.set a 1

let knows_the_branch a =
  (*@ requires mirror a ?g *)
  if Atomic.compare_and_set a 0 1 then (*@ g := 1 *) ()

let wrong_branch a =
  (*@ requires mirror a ?g *)
  if not (Atomic.compare_and_set a 0 1) then (*@ g := 1 *) () (* error: invariant *)

let nothing () = (*@ ensures true *) ()

let across_a_call a =
  (*@ requires mirror a ?g *)
  Atomic.set a 1; (* error: invariant *)
  nothing () (*@ g := 1 *) (* error: no-permission *)

let across_a_plain_access a r =
  (*@ requires mirror a ?g ** r |-> _ *)
  Atomic.set a 1; (* error: invariant *)
  r := 1 (*@ g := 1 *) (* error: no-permission *)

let across_a_loop a =
  (*@ requires mirror a ?g *)
  Atomic.set a 1; (* error: invariant *)
  while false do () done

let across_an_owned_atomic a b =
  (*@ requires mirror a ?g ** b |=> _ *)
  Atomic.set a 1; (* error: invariant *)
  Atomic.set b 1 (*@ g := 1 *) (* error: no-permission *)

(*@ invariant half (a : int Atomic.t) = a |=>{1/2} ?n ** 0 <= n
    invariant other_half (a : int Atomic.t) = a |=>{1/2} ?n ** n <= 9 *)

let both_halves a = (*@ requires half a ** other_half a *) Atomic.set a 5
let both_must_close a = (*@ requires half a ** other_half a *) Atomic.set a 10 (* error: invariant "other_half" *)
let one_half_twice a b = (*@ requires half a ** half b ** a == b *) Atomic.set a 5 (* error: no-permission *)

(*@ invariant first (x : int Atomic.t) (g : int ghost_ref) = x |=> ?n ** g |->{1/4} n
    invariant second (y : int Atomic.t) (g : int ghost_ref) = y |=> ?m ** g |->{1/4} ?k ** m <= k *)

(* Two instances that are open together share one access. *)
let one_instant x y =
  (*@ requires first x ?g ** second y g *)
  let n = Atomic.get x in
  (*@ open second y g; assert y |=> ?m ** m <= n *)
  n

let two_instants x y =
  (*@ requires first x ?g ** second y g *)
  let n = Atomic.get x in
  (*@ open second y g *)
  assert (Atomic.get y <= n) (* error: assertion *)

(*@ invariant turn (a : int Atomic.t) (m : (int, unit) ghost_map) (p : prop) =
      a |=> ?s carries ?v ** (m.(s) |-> () \/ p at v) *)

let poll a n =
  (*@ requires turn a ?m ?p ** m.(n) |-> ()  ensures if result then p else m.(n) |-> () *)
  Atomic.get a = n
