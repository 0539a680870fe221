let by_pattern r = (*@ requires r |-> Some ?x  ensures r |-> Some x ** result = x *) Option.get !r
let wrong_constructor r = (*@ requires r |-> None *) by_pattern r (* error: precondition *)
let right_constructor r = (*@ requires r |-> Some 3  ensures result = 3 *) by_pattern r
let later (r : int ref) = (*@ requires r |-> 4  ensures exists n. 0 < n ** r |-> n *) ()
let later_false (r : int ref) = (*@ requires r |-> 0  ensures exists n. 0 < n ** r |-> n *) () (* error: postcondition *)
let arithmetic r = (*@ requires r |-> 2 * ?k  ensures r |-> 2 * ?m *) r := !r + 2
let arithmetic_false r = (*@ requires r |-> 2 * ?k  ensures r |-> 2 * ?m *) r := !r + 1 (* error: postcondition *)
let pure n = (*@ ensures exists m. n < m *) ()
let pure_false n = (*@ ensures exists m. n < m < n + 1 *) () (* error: postcondition *)
let one_value a b = (*@ requires a |-> 1 ** b |-> 2  ensures a |-> ?x ** b |-> x *) () (* error: postcondition *)

let one_for_all (a : int array) =
  (*@ requires forall i. 0 <= i < 2 -> a.(i) |-> i  ensures exists x. forall i. 0 <= i < 2 -> a.(i) |-> x *)
  () (* error: postcondition *)

let keep () = (*@ given p : prop  requires p  ensures p *) ()
let supplied r = (*@ requires r |-> 1  ensures r |-> 1 *) (*@ with p = r |-> 1 *) keep ()
let not_supplied r = (*@ requires r |-> 1 *) keep () (* error: precondition "with p" *)
let supplied_twice r = (*@ requires r |-> 1 *) (*@ with p = r |-> 1 ** r |-> 1 *) keep () (* error: precondition *)

let first_side (a : int ref) (b : int ref) = (*@ requires a |-> 1 ** b |-> 1  ensures (a |-> 1 \/ b |-> 1) ** b |-> 1 *) ()
let either_side (a : int ref) (b : int ref) = (*@ requires a |-> 1 \/ b |-> 2  ensures b |-> 2 \/ a |-> 1 *) ()
let not_one_side (a : int ref) (b : int ref) = (*@ requires a |-> 1 \/ b |-> 2  ensures a |-> 1 *) () (* error: postcondition *)
let by_cases r = (*@ requires r |-> ?n  ensures (r |-> n ** n < 0) \/ (r |-> n ** 0 <= n) *) ()
let missing_case r = (*@ requires r |-> ?n  ensures (r |-> n ** n < 0) \/ (r |-> n ** 0 < n) *) () (* error: postcondition *)

(* What a side that was given up assumed must not stay. *)
let abandoned (r : int ref) x = (*@ requires r |-> x  ensures (x = 1 ** r |-> 2 \/ r |-> x) ** x = 1 *) () (* error: postcondition *)

(* What a statement gains must not prove what it pays. *)
(*@ predicate positive (r : int ref) (x : int) = 0 < x ** r |-> x
    invariant fixed (a : int Atomic.t) (x : int) = 0 < x ** a |=> x *)

let folds r = (*@ requires r |-> 1 *) (*@ fold positive r ?x; assert x = 1 *) ()
let fold_false r = (*@ requires r |-> 0 *) (*@ fold positive r ?x *) () (* error: assertion *)
let opens a = (*@ requires a |=> 1 *) (*@ open fixed a ?x *) ()
let open_false a = (*@ requires a |=> 0 *) (*@ open fixed a ?x *) () (* error: invariant *)
