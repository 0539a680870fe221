(* A value with one owner, who may change it at will. *)

(*@ algebra 'a t = Nothing | Only of 'a
      function unit = Nothing
      function compose a b = if a = Nothing then Some b else if b = Nothing then Some a else None
      function step a b = a <> Nothing || b = Nothing
      function minus b a = if a = Nothing then b else Nothing *)

(*@ lemma set g (y : 'a)  requires Ghost.own g (Only ?x)  ensures Ghost.own g (Only y)
      proof Ghost.update g (Only x) (Only y) *)
