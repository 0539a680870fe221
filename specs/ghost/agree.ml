(* A value that never changes, and that any number may know. *)

(*@ algebra 'a t = Nothing | Known of 'a
      function unit = Nothing
      function compose a b = if a = Nothing then Some b else if b = Nothing || a = b then Some a else None
      function step (a : 'a t) b = a = b
      function minus (b : 'a t) (a : 'a t) = b *)
