(* An inline record is the block of its constructor, and an unboxed type adds no block. *)
type cell = Empty | Full of { mutable count : int; label : string }
type number = Number of int [@@unboxed]
type handle = { target : int ref } [@@unboxed]
type boxed = Boxed of int

let bump = function Full r -> r.count <- r.count + 1 | Empty -> () (* error: no-permission *)

let () =
  let cell = Full { count = 0; label = "a" } in
  bump cell;
  let slot = Atomic.make cell in
  (match cell with
  | Full r -> assert (r.count = 1 && Atomic.compare_and_set slot (Full r) Empty)
  | Empty -> assert false);
  assert (Full { count = 1; label = "a" } != cell)

let same n = (*@ ensures result *) Number n == Number n
let same_target target = (*@ ensures result *) { target } == { target }
let not_same n = (*@ ensures result *) Boxed n == Boxed n (* error: postcondition *)
let needs_permission cell = (*@ ensures true *) bump cell

let relabel cell =
  (*@ requires (match cell with Full r -> r.count |-> ?n | Empty -> true)  ensures true *)
  match cell with Full r -> Full { r with label = "b" } | Empty -> Empty
