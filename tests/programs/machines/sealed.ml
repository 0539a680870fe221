(*@ machine m : t = { size : int; mutable x : int; mutable all : int -> int; mutable b : int bag } *)

(*@ lemma writes m  requires m.x |-> _  proof m.x <- 1 (* error: ghost "only a transition" *) *)
(*@ lemma writes_a_key m  requires m.all.(0) |-> _  proof m.all.(0) <- 1 (* error: ghost "only a transition" *) *)
(*@ lemma counts m  proof let n = m.b (* error: ghost "only the machine" *) *)
(*@ lemma peeks m  ensures m.x = 0 (* error: ghost *) *)
(*@ lemma halves m  requires m.b |->{1/2} 1 (* error: ghost "no fraction" *) *)

(*@ machine m : u = { mutable y : int }
    invariant forall (o : u). o.y = m.y (* error: ghost *) *)
