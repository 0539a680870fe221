(*@ function twice (a : 'a) = Ghost.valid a *)

(*@ algebra liar = Yes | No
      function unit = Yes
      function compose a b = Some a
      function valid (a : liar) = not (twice a) (* error: ghost "rests on itself" *) *)

(*@ algebra begs = { n : int }
      function unit = { n = 0 }
      function compose a b = Some a
      lemma commutative (a : begs) b  proof Ghost.commutative a b (* error: ghost "rests on itself" *) *)

(*@ algebra 'a grows = Stop | More of 'a
      function unit = Stop
      function compose (a : 'a grows) b = Some a
      function valid (a : 'a grows) = Ghost.valid (More a) (* error: ghost "rests on itself" *) *)

(*@ algebra sized = Leaf | Node of sized list
      function unit = Leaf
      function compose a b = if a = Leaf then Some b else if b = Leaf then Some a else None
      function valid a = match a with Leaf -> true | Node all -> List.length all < 3 *)
