(* Only of a constant such as [()]: the result fills a cell, and must never be used. *)
external magic : 'a -> 'b = "%magic"

(* [slot (c |-> _)] is the whole of the plain cell [c], which may hold a filler. *)
(*@ predicate slot (cell : prop) *)
