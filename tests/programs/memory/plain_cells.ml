(* NA-ALLOC, NA-READ and NA-WRITE, on references and on fields. *)

let fresh () = (*@ ensures result |-> 1 *) ref 1
let fresh_with_other_value () = (*@ ensures result |-> 2 *) ref 1 (* error: postcondition "may hold 1" *)
let read r = (*@ requires r |-> ?x  ensures result = x ** r |-> x *) !r
let read_unowned (r : int ref) = (*@ ensures true *) !r (* error: no-permission "read `r`" *)
let write r = (*@ requires r |-> _  ensures r |-> 3 *) r := 3
let write_unowned r = (*@ ensures true *) r := 3 (* error: no-permission "write `r`" *)
let duplicate (r : int ref) = (*@ requires r |-> _  ensures r |-> _ ** r |-> _ *) () (* error: postcondition *)

let separate a b =
  (*@ requires a |-> 1 ** b |-> _  ensures a |-> 1 ** a != b *)
  b := 2

let alias a b =
  (*@ requires a |-> 1 ** a == b  ensures a |-> 2 *)
  b := 2

let maybe_alias a b =
  (*@ requires a |-> 1 *)
  b := 2 (* error: no-permission *)

let either c a b =
  (*@ requires a |-> 0 ** b |-> 0  ensures a |-> ?x ** b |-> ?y ** x + y = 1 *)
  (if c then a else b) := 1

let either_is_not_first c a b =
  (*@ requires a |-> 0 ** b |-> 0  ensures a |-> 1 *)
  (if c then a else b) := 1 (* error: postcondition *)

type point = { mutable x : int; mutable y : int; name : string }

let origin () = (*@ ensures result.x |-> 0 ** result.y |-> 0 ** result.name = "o" *) { x = 0; y = 0; name = "o" }
let move p = (*@ requires p.x |-> ?x  ensures p.x |-> x + 1 *) p.x <- p.x + 1
let move_other p = (*@ requires p.x |-> _ *) p.y <- 1 (* error: no-permission "p.y" *)
let name p = (*@ ensures result = p.name *) p.name
