(* An [open] hides what OCaml's module hides, whether or not Vantage's library has it. *)
let create_float (_ : int) : int array = [||]
let allocate () = 0
type bag = { items : int }
let own () = Array.(allocate ()) + Queue.({ items = 1 }.items)
let hidden () = (*@ ensures true *) Array.(create_float 5) (* error: unsupported "`create_float`" *)

exception Sys_blocked_io

open Stdlib

let () = raise Sys_blocked_io (* error: unsupported "unknown" *)
