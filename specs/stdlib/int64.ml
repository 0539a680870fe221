(* Only enough to turn [Random.bits64 ()] into an integer. *)
type t

external some_bits : unit -> int = "unknown: a random number of over 256 possible values"

let to_int (_ : t) = (*@ trusted *) some_bits ()
