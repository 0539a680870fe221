(* Ghost code has no closure to store, so it cannot recurse through one. The twin is in ghost_code.ml. *)

(*@ lemma stores_a_closure proof let g = ghost_ref (fun n -> 0 < n) *) (* error: type "`prop`" *)
(*@ lemma stores_a_prop (p : prop) proof let g = ghost_ref p *) (* error: type "`prop`" *)
