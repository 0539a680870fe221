(*@ ghost let w = ghost_ref None (* error: ghost "rests on itself" *) *)
(*@ function unit_valid (g : 'a option ghost_ref) : bool = Ghost.valid (Ghost.unit : 'a) *)
(*@ lemma law (g : 'a option ghost_ref)  ensures unit_valid g  proof Ghost.unital (Ghost.unit : 'a) *)
(*@ lemma law_of_w  ensures unit_valid w  proof law w *)

(*@ algebra t = A
      function unit = A
      function valid (a : t) = false
      function compose (a : t) (b : t) = Some A
      lemma unital (a : t)  proof law_of_w *)

(*@ ghost w := Some A *)
