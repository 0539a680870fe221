(*@ algebra alias = int (* error: type "a type of its own" *) *)
(*@ algebra b = B  function unit = B (* error: type "lacks `function compose`" *) *)
(*@ algebra c = C  function unit = C  function compose x y = C (* error: type "wrong type" *) *)
(*@ algebra 'a d = D of 'a option  function unit = D (Some 1) (* error: type "wrong type" *) *)
(*@ algebra e = E  function unit : e (* error: type "needs a definition" *) *)
(*@ algebra f = F  function stores x = None (* error: type "write the type" *) *)
(*@ algebra g = G  predicate p = true (* error: syntax "only functions and lemmas" *) *)

(*@ algebra h = H  function unit = H  function compose x y = Some H
      lemma commutative x y  ensures true (* error: syntax "only a `proof`" *) *)

(*@ algebra i = I  function unit = I  function compose x y = Some I
      lemma monotone x y z  proof () (* error: type "does not have to prove" *) *)
