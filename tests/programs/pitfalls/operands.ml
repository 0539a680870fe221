(* Fields, arguments and the two sides of a write run in any order. *)

type pair = { first : int; second : int }

let next r = (*@ requires r |-> ?n  ensures r |-> n + 1 ** result = n *) incr r; !r - 1

let fields_either r = (*@ requires r |-> 0  ensures result.first + result.second = 1 *) { first = next r; second = next r }
let fields_in_order r = (*@ requires r |-> 0  ensures result.first = 0 *) { first = next r; second = next r } (* error: postcondition *)
let fields_reversed r = (*@ requires r |-> 0  ensures result.first = 1 *) { first = next r; second = next r } (* error: postcondition *)

let arguments_either r = (*@ requires r |-> 0  ensures 0 <= result <= 1 *) (fun a _ -> a) (next r) (next r)
let arguments_reversed r = (*@ requires r |-> 0  ensures result = 1 *) (fun a _ -> a) (next r) (next r) (* error: postcondition *)
let function_last r = (*@ requires r |-> 0  ensures result = 0 *) (incr r; fun n -> n) !r (* error: postcondition *)
let function_first r = (*@ requires r |-> 0  ensures result = 1 *) (incr r; fun n -> n) !r (* error: postcondition *)

let bounds_either r = (*@ requires r |-> 0 *) for i = next r to next r do assert (i < 2) done
let bounds_reversed r = (*@ requires r |-> 0 *) for _ = next r to next r do assert false done (* error: assertion *)

let bindings_either r = (*@ requires r |-> 0  ensures result = 1 *) let a = next r and b = next r in a + b

(* OCaml builds no tuple for a [let] that takes one apart, and matches each component when it has it. *)
let read_after r =
  (*@ requires r |-> 0  ensures result = 2 *)
  let both = ((r := 2), r) in
  let _, { contents } = both in
  contents

let read_early r =
  (*@ requires r |-> 0  ensures result = 2 *)
  let _, { contents } = ((r := 2), r) in (* error: unsupported "beside an effect" *)
  contents

let read_in_a_branch r b =
  (*@ requires r |-> 0  ensures result = 2 *)
  let _, (_, { contents }) = if b then ((r := 2), (1, r)) else raise Exit in (* error: unsupported *)
  contents

let tested_early () =
  (*@ ensures true *)
  try let _, 1 = (raise Exit, 2) in () with Exit -> () (* error: unsupported "beside an effect" *)

let tested_after_an_annotation () =
  (*@ ensures true *)
  try let _, 1 = (raise Exit, 2) (*@ assert true *) in () with Exit -> () (* error: unsupported *)
