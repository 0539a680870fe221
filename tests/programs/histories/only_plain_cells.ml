(*@ predicate atomic (c : int Atomic.t) = c |=> history _ (* error: ghost "only a plain cell" *) *)
(*@ predicate ghostly (g : int ghost_ref) = g |-> always (fun x -> x = 0) (* error: ghost "only a plain cell" *) *)
