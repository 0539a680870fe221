(* A share that comes to 0 gives no fact, and keeps no value. *)

let scramble r = (*@ requires r |-> _  ensures r |-> _ *) r := 7
let look (r : int ref) = (*@ requires r |->{1/2} _  ensures r |->{1/2} _ *) ()

let half_kept r = (*@ requires r |-> 1  ensures r |-> 1 *) look r
let nothing_kept r = (*@ requires r |-> 1  ensures r |-> 1 *) scramble r (* error: postcondition *)

let vague (r : int ref) = (*@ given q : frac  requires r |->{q} _  ensures r |->{q} _ *) ()

let some_rest r = (*@ given q : frac  requires r |-> 1 ** 0 < q < 1  ensures r |-> 1 *) (*@ with q = q *) vague r

let perhaps_no_rest r =
  (*@ given q : frac  requires r |-> 1 ** 0 < q <= 1  ensures r |-> 1 *)
  (*@ with q = q *) vague r (* error: postcondition *)

(*@ predicate part (r : int ref) (q : frac) (n : int) =
      if n <= 0 then r |->{q} 1 else part r q (n - 1) *)

let fold_half r = (*@ requires r |-> 1 *) (*@ fold part r (1/2) 0 *) ()
let fold_zero r = (*@ ensures false *) (*@ fold part r 0 0; unfold part r 0 0 *) () (* error: assertion *)

let each_half (a : int array) n =
  (*@ given q : frac  requires 0 < q < 1 ** forall i. 0 <= i < n -> a.(i) |-> 1
      ensures forall i. 0 <= i < n -> a.(i) |->{q} 1 *)
  ()

let each_zero (a : int array) n =
  (*@ given q : frac  requires 0 <= q < 1 ** forall i. 0 <= i < n -> a.(i) |-> 1
      ensures forall i. 0 <= i < n -> a.(i) |->{q} 1 *)
  () (* error: postcondition *)

(* A range that is not there says nothing of its fraction. *)
let no_range (a : int array) n =
  (*@ given q : frac  requires forall i. 0 <= i < n -> a.(i) |->{q} 1  ensures 0 < q *)
  () (* error: postcondition *)
