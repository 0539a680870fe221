let read_half (r : int ref) = (*@ requires r |->{1/2} ?x  ensures r |->{1/2} x ** result = x *) !r
let write_half r = (*@ requires r |->{1/2} _ *) r := 1 (* error: no-permission "1/2 of it" *)
let write_halves r = (*@ requires r |->{1/2} _ ** r |->{1/2} _  ensures r |-> 1 *) r := 1
let write_thirds r = (*@ requires r |->{1/3} _ ** r |->{1/3} _ *) r := 1 (* error: no-permission "2/3" *)

let halves_agree (a : int ref) b =
  (*@ requires a |->{1/2} ?x ** b |->{1/2} ?y  ensures a == b -> x = y *)
  ()

let halves_may_alias (a : int ref) b =
  (*@ requires a |->{1/2} _ ** b |->{1/2} _  ensures a != b *)
  () (* error: postcondition *)

let aliased_halves a b = (*@ requires a |->{1/2} _ ** b |->{1/2} _ ** a == b  ensures b |-> 1 *) a := 1

let peek (r : int ref) =
  (*@ given q : frac  requires r |->{q} ?x  ensures r |->{q} x ** result = x *)
  !r

let lend r =
  (*@ requires r |-> 1  ensures r |-> 2 *)
  r := peek r + 1

let poke r = (*@ given q : frac  requires r |->{q} _ *) r := 1 (* error: no-permission *)

let split (r : int ref) =
  (*@ requires r |->{?q} ?x  ensures r |->{q / 2} x ** r |->{q / 2} x *)
  ()

let grow (r : int ref) =
  (*@ requires r |->{?q} ?x  ensures r |->{q} x ** r |->{q / 2} x *)
  () (* error: postcondition *)

(* A fraction of 0 is no permission. *)
let from_nothing r =
  (*@ requires r |->{?q} _ *)
  (*@ with q = q - q *) peek r (* error: precondition "(0, 1]" *)

let freeze (r : int ref) = (*@ requires r |->{1/4} 1  ensures r |->{_} 1 ** r |->{_} 1 *) ()
let freeze_nothing (r : int ref) = (*@ ensures r |->{_} _ *) () (* error: postcondition *)
let freeze_and_keep (r : int ref) = (*@ requires r |-> 1  ensures r |->{_} 1 ** r |-> 1 *) () (* error: postcondition *)
let keep_and_freeze (r : int ref) = (*@ requires r |-> 1  ensures r |-> 1 ** r |->{_} 1 *) () (* error: postcondition *)
let read_frozen r = (*@ requires r |->{_} 1  ensures result = 1 *) !r
let write_frozen r = (*@ requires r |->{_} 1 *) r := 2 (* error: no-permission *)
let thaw (r : int ref) = (*@ requires r |->{_} 1  ensures r |->{1/8} 1 *) () (* error: postcondition *)

let three_halves (a : int ref) b c =
  (*@ requires a |->{1/2} _ ** b |->{1/2} _ ** c |->{1/2} _ *)
  assert (not (a == b && b == c))

let three_thirds (a : int ref) b c =
  (*@ requires a |->{1/3} _ ** b |->{1/3} _ ** c |->{1/3} _ *)
  assert (not (a == b && b == c)) (* error: assertion *)
