(* A piece that stands for a real resource. While [Full (x, v)] exists, the store has [p x at v]. So
   an algebra that refines this one can guard memory, or any [prop]. *)

(*@ algebra 'a t = Nothing | Empty | Full of 'a * view
      function unit = Nothing
      function compose a b = if a = Nothing then Some b else if b = Nothing then Some a else None
      function step (a : 'a t) b = a = b
      function minus b a = if a = Nothing then b else Nothing *)

(*@ duplicable objective predicate keeps (s : 'a t Ghost.t) (p : 'a -> prop) *)

(*@ lemma make (p : 'a -> prop) : 'a t Ghost.t  axiom ensures keeps result p ** Ghost.own result Empty

    lemma put s (x : 'a) v
      axiom requires keeps s ?p ** Ghost.own s Empty ** p x at v  ensures Ghost.own s (Full (x, v))

    lemma take (s : 'a t Ghost.t)
      axiom requires keeps s ?p ** Ghost.own s (Full (?x, ?v))  ensures Ghost.own s Empty ** p x at v

    lemma borrow k (s : 'a t Ghost.t)
      axiom requires Borrow.active k ** keeps s ?p ** Borrow.shared k (Ghost.own s (Full (?x, ?v)))
      ensures Borrow.active k ** Borrow.shared k (p x) at v *)
