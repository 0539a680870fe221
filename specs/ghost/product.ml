(* Two algebras side by side. *)

(*@ algebra ('a, 'b) t = { left : 'a; right : 'b }
      function unit = { left = Ghost.unit; right = Ghost.unit }
      function valid a = Ghost.valid a.left && Ghost.valid a.right

      function compose (a : ('a, 'b) t) b =
        match Ghost.compose a.left b.left, Ghost.compose a.right b.right with
        | Some left, Some right -> Some { left; right }
        | _ -> None

      function step a b = Ghost.step a.left b.left && Ghost.step a.right b.right
      function minus b a = { left = Ghost.minus b.left a.left; right = Ghost.minus b.right a.right }

      lemma associative a b c
        proof Ghost.associative a.left b.left c.left; Ghost.associative a.right b.right c.right

      lemma reflexive a  proof Ghost.reflexive a.left; Ghost.reflexive a.right

      lemma transitive a b c
        proof Ghost.transitive a.left b.left c.left; Ghost.transitive a.right b.right c.right

      lemma monotone a b c
        proof Ghost.monotone a.left b.left c.left; Ghost.monotone a.right b.right c.right

      lemma remainder a c  proof Ghost.remainder a.left c.left; Ghost.remainder a.right c.right *)
