(* A location is its own field, and a fenceless access is not an atomic one. *)

type t = { mutable x : int; [@atomic] mutable y : int [@atomic] }

let own_field r = (*@ requires r.x |=> 0  ensures r.x |=> 1 *) Atomic.Loc.set [%atomic.loc r.x] 1
let other_field r = (*@ requires r.x |=> 0 *) Atomic.Loc.set [%atomic.loc r.y] 1 (* error: no-permission "r.y" *)

let fenced (a : int Atomic.t) = (*@ requires a |=> _ carries ?v  ensures seen v *) Atomic.get a
let fenceless (a : int Atomic.t) = (*@ requires a |=> _ carries ?v *) Multicore_magic.fenceless_get a (* error: unsupported *)

(* OCaml makes a new pair for each location, so two of one field need not be physically equal. *)
let twice r = (*@ ensures result *) [%atomic.loc r.x] == [%atomic.loc r.x] (* error: postcondition *)

let same_cell r (l : int Atomic.Loc.t) =
  (*@ requires r.x |=> 1 *)
  if l == [%atomic.loc r.x] then assert (Atomic.Loc.get l = 1)
