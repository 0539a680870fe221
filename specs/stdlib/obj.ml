(* Only of a constant such as [()]: the result fills a cell, and must never be used. *)
external magic : 'a -> 'b = "%magic"

(* [slot (c |-> _)] is the whole of the plain cell [c], which may hold a filler. *)
(*@ predicate slot (cell : prop) *)

type t

external erased : 'a -> t = "unknown: a value of any type"
external words : t -> int = "unknown: the size of a block"

let repr x = (*@ trusted *) erased x
let size block = (*@ trusted  ensures 0 <= result *) words block
