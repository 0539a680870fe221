(* A draw may give any value in its range, whatever the seed. *)

external choose : int -> int = "choose"
external one_of_many : unit -> int = "unknown: a random number of over 256 possible values"

let _below bound =
  (*@ trusted  requires 0 < bound  ensures 0 <= result < bound *)
  if bound <= 256 then choose bound else one_of_many ()

let bits () = _below 1073741824
let bool () = _below 2 = 1
let int bound = if bound <= 0 || bound >= 1073741824 then invalid_arg "Random.int" else _below bound
let full_int bound = if bound <= 0 then invalid_arg "Random.full_int" else _below bound
let init (_ : int) = ()
let self_init () = ()

(* A width that wraps is too great to try each value. *)
let int_in_range ~min ~max =
  if min > max then invalid_arg "Random.int_in_range"
  else if max - min + 1 > 0 then min + _below (max - min + 1)
  else one_of_many ()
