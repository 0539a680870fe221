(* Whatever runs when the program starts is checked or refused. *)

let partial = match 1 with 0 -> 0 | exception Exit -> 1 (* error: exception *)
let total = match 1 with n -> n | exception Exit -> 1

module type EMPTY = sig end

module Computed = (val (assert false : (module EMPTY))) (* error: unsupported *)
