(* The right twin of fraction_in_address.ml. *)

(*@ predicate rest (m : (frac, int) ghost_map) (k : frac) (g : int ghost_ref) (n : int) =
      if n <= 0 then m.(k) |->{1/2} 0 ** g |-> 0 else rest m k g (n - 1) *)
(*@ lemma take (m : (frac, int) ghost_map) (g : int ghost_ref) requires m.(?q) |->{q} _ ** g |-> _ *)
(*@ lemma step m g k requires m.(k) |->{1/2} 0 ** rest m k g 0 ** k = 1/4 proof take m g *)
let () =
  (*@ let m = ghost_map 0; let g = ghost_ref 0; step m g (1/4) *)
  ()
