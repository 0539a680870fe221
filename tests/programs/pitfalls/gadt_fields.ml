(* A mutable field is tested after the rest of its pattern. *)
type _ width = One : [ `A ] width | Two : [ `A | `B ] width

let from_a_cell : type a. a width ref -> a -> int =
 fun r x ->
  (*@ requires r |-> _ *)
  match (r, x) with { contents = One }, `A -> 1 | _ -> 2 (* error: unsupported *)

let from_a_value : type a. a width ref -> a -> int =
 fun r x ->
  (*@ requires r |-> _ *)
  match (!r, x) with One, `A -> 1 | _ -> 2
