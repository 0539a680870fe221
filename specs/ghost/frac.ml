(* The fractional logic: a piece of any algebra, cut into fractions, each of which can lend it. *)

(*@ algebra 'a t = Nothing | Share of 'a * frac
      function unit = Nothing
      function valid a = match a with Nothing -> true | Share (_, q) -> 0 < q <= 1

      function compose a b =
        match a, b with
        | Nothing, c | c, Nothing -> Some c
        | Share (x, p), Share (y, q) -> if x = y then Some (Share (x, p + q)) else None

      function minus b a =
        match b, a with
        | Share (x, p), Share (_, q) -> if p = q then Nothing else Share (x, p - q)
        | _ -> b

      function stores (a : 'a t) : 'a option =
        match a with Nothing -> Some Ghost.unit | Share (x, q) -> if q = 1 then Some x else None *)

(*@ predicate share d (x : 'a) q = Ghost.own d (Share (x, q))

    lemma make g (x : 'a) : 'a t Ghost.t
      requires Ghost.own g x  ensures Ghost.refines result g ** share result x 1
      proof let result = Ghost.refine g (Share (x, 1))

    lemma finish d  requires Ghost.refines d ?g ** share d (?x : 'a) 1  ensures Ghost.own g x
      proof Ghost.reflexive x; Ghost.exchange d (Share (x, 1)) Nothing g Ghost.unit x

    lemma borrow k d
      requires Borrow.active k ** Ghost.refines d ?g ** Borrow.shared k (share d (?x : 'a) ?q)
      ensures Borrow.active k ** Borrow.shared k (Ghost.own g x)
      proof Ghost.remainder x Ghost.unit; Borrow.back k d (Share (x, q)) g x *)
