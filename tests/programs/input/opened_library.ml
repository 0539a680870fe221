(* An [open] hides what OCaml's module hides, whether or not Vantage's library has it. *)
let sub (_ : int array) (_ : int) (_ : int) : int array = [||]
let allocate () = 0
type bag = { items : int }
let own () = Array.(allocate ()) + Queue.({ items = 1 }.items)
let hidden () = Array.(sub [||] 1 5) (* error: unsupported "`sub`" *)

exception End_of_file

open Stdlib (* error: unsupported "End_of_file" *)
