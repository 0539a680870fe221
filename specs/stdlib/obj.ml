(* Only of a constant such as [()]: the result fills a cell, and must never be used. *)
external magic : 'a -> 'b = "%magic"

(* [slot (c |-> _)] is the whole of the plain cell [c], which may hold a filler. *)
(*@ predicate slot (cell : prop) *)

type t

external erased : 'a -> t = "unknown: a value of any type"
external words : t -> int = "unknown: the size of a block"

let repr x = (*@ trusted *) erased x

(* It crashes on an immediate, which a proof cannot tell from a block. *)
let size block = (*@ trusted  requires false *) words block
