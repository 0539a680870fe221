(*@ function left : (int Excl.t, int Excl.t) Product.t = { Product.left = Excl.Only 1; right = Excl.Nothing }
    function right : (int Excl.t, int Excl.t) Product.t = { Product.left = Excl.Nothing; right = Excl.Only 2 } *)

(*@ algebra sum = { n : int }
      function unit = { n = 0 }
      function valid a = 0 <= a.n <= 3
      function compose a b = Some { n = a.n + b.n }
      function minus b a = { n = b.n - a.n } *)

(*@ lemma combines k g
      requires Borrow.active k ** Borrow.shared k (Ghost.own g left ** Ghost.own g right)
      ensures Borrow.shared k (Ghost.own g (Ghost.plus left right))
      proof Borrow.combine k g left right (Ghost.plus left right)

    lemma adds_up k g  requires Borrow.active k ** Borrow.shared k (Ghost.own g { n = 1 })
      proof Borrow.combine k g { n = 1 } { n = 1 } { n = 2 } (* error: precondition *)

    lemma fits k g n  requires Borrow.active k ** Borrow.shared k (Ghost.own g { n = 2 }) ** Ghost.own g { n }  ensures n <= 1
    lemma fits_when_over k g n  requires Borrow.shared k (Ghost.own g { n = 2 }) ** Ghost.own g { n }  ensures n <= 1 (* error: postcondition *)
    lemma two_borrows k g  requires Borrow.active k ** Borrow.shared k (Ghost.own g { n = 2 } ** Ghost.own g { n = 2 })  ensures false (* error: postcondition *) *)

(* A licence allows a step, and is not used up by it. *)
(*@ algebra office = { licence : bool; stamps : int }
      function unit = { licence = false; stamps = 0 }
      function compose a b =
        if a.licence && b.licence then None
        else Some { licence = a.licence || b.licence; stamps = a.stamps + b.stamps }
      function step a b = a = b || a.licence && b.licence *)

(*@ function licence = { licence = true; stamps = 0 }
    function stamp = { licence = false; stamps = 1 } *)

(*@ lemma stamps k g  requires Borrow.active k ** Borrow.shared k (Ghost.own g licence)  ensures Ghost.own g stamp
      proof Borrow.update k g licence unit stamp

    lemma stamps_when_over k g  requires Borrow.shared k (Ghost.own g licence)
      proof Borrow.update k g licence unit stamp (* error: precondition *)

    lemma stamps_with_nothing k g  requires Borrow.active k
      proof Borrow.nothing k g; Borrow.update k g unit unit stamp (* error: precondition *) *)

(*@ function one : int Excl.t = Excl.Only 1 *)

(*@ lemma back k d g
      requires Borrow.active k ** Ghost.refines d g ** Borrow.shared k (Frac.share d one (1/2))
      ensures Borrow.shared k (Ghost.own g one)
      proof Frac.borrow k d

    lemma back_from_nothing k (d : int Excl.t Frac.t Ghost.t) g  requires Borrow.active k ** Ghost.refines d g
      proof Borrow.nothing k d; Borrow.back k d Frac.Nothing g one (* error: precondition *)

    (* No borrow goes from the base into a refining world. *)
    lemma into_a_new_world k g  requires Borrow.active k ** Borrow.shared k (Ghost.own g one)
      proof let d = Frac.make g one (* error: precondition *)

    lemma into_an_exchange k d g
      requires Borrow.active k ** Ghost.refines d g ** Rw.central d true 0 one ** Rw.exc_guard d
      requires Borrow.shared k (Ghost.own g one)
      proof Rw.exc_release d one (* error: precondition *) *)

(* A deposit box that opens only for who has, or borrows, its key. *)
(*@ algebra box = { key : bool; inside : int Excl.t option }
      function unit = { key = false; inside = None }
      function compose a b =
        if a.key && b.key || a.inside <> None && b.inside <> None then None
        else Some { key = a.key || b.key; inside = if a.inside = None then b.inside else a.inside }
      function stores a = match a.inside with Some x when a.key -> Some x | _ -> Some Excl.Nothing *)

(*@ function key = { key = true; inside = None }
    function full = { key = false; inside = Some one } *)

(*@ lemma opens k d g
      requires Borrow.active k ** Ghost.refines d g ** Borrow.shared k (Ghost.own d key) ** Ghost.own d full
      ensures Ghost.own g one
      proof Borrow.exchange k d key full unit g Excl.Nothing one

    lemma opens_with_no_key d g  requires Ghost.refines d g ** Ghost.own d full
      proof Ghost.exchange d full unit g Excl.Nothing one (* error: precondition *) *)
