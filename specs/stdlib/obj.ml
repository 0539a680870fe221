(* Only of a constant such as [()]: the result fills a cell, and must never be used. *)
external magic : 'a -> 'b = "%magic"
