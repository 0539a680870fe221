(*@ machine m : t = { size : int; mutable x : int; mutable all : int -> int } *)

(*@ lemma copies (m : t)  proof let o = { m with size = 1 } (* error: ghost "only an `init`" *) *)
(*@ lemma matches (m : t)  proof let { x = n; _ } = m (* error: ghost *) *)
(*@ lemma whole (m : t)  requires m.all |-> _ (* error: type "a token for each key" *) *)

(*@ machine m : 'a u = { mutable y : 'a }  invariant m.y = 0 (* error: type "whatever the parameters" *) *)
(*@ machine m : v = { n : int; mutable z : int }  init v0 = { n = m.n + 1; z = 0 } (* error: type "no value `m`" *) *)
