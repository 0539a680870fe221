(* Lifetimes, and shared borrows of any resource. *)

(*@ type t *)

(* The simple lifetimes that make one up, as a set. Views are the lattice that the solver knows. *)
(*@ function _parts (k : t) : view *)

(*@ function meet (a : t) (b : t) : t  ensures _parts result = join (_parts a) (_parts b)
    function within (short : t) (long : t) : bool = _parts long <= _parts short *)

(*@ objective predicate active (k : t)
    predicate lent (k : t) (p : prop)
    duplicable predicate shared (k : t) (p : prop) *)

(*@ lemma start (p : prop) : t  axiom requires p  ensures active result ** lent result p ** shared result p
    lemma finish k  axiom requires active k ** lent k ?p  ensures p

    lemma both a b  axiom requires active a ** active b  ensures active (meet a b)
    lemma apart a b  axiom requires active (meet a b)  ensures active a ** active b *)

(* Borrowed pieces of an algebra. Two may overlap, so they give only what each whole that has both has. *)
(*@ lemma nothing k (g : 'a Ghost.t)  axiom ensures shared k (Ghost.own g Ghost.unit)

    lemma combine k g (a : 'a) b c
      axiom requires active k ** shared k (Ghost.own g a) ** shared k (Ghost.own g b)
      requires forall whole. Ghost.included a whole && Ghost.included b whole -> Ghost.included c whole
      ensures active k ** shared k (Ghost.own g c)

    lemma update k g (c : 'a) a b
      axiom requires active k ** shared k (Ghost.own g c) ** Ghost.own g a
      requires Ghost.fits c a -> Ghost.fits c b && Ghost.step (Ghost.plus c a) (Ghost.plus c b)
      ensures active k ** Ghost.own g b *)

(* A borrow goes from a refining world to its base, and never the other way. *)
(*@ lemma back k (d : 'a Ghost.t) b (g : 'b Ghost.t) a
      axiom requires active k ** Ghost.refines d g ** shared k (Ghost.own d b)
      requires forall frame.
        match Ghost.stored (Ghost.compose b frame) with
        | Some q -> Ghost.valid q -> Ghost.included a q
        | None -> true
      ensures active k ** shared k (Ghost.own g a)

    lemma exchange k (d : 'a Ghost.t) c b b' (g : 'b Ghost.t) a a'
      axiom requires active k ** Ghost.refines d g ** shared k (Ghost.own d c)
      requires Ghost.own d b ** Ghost.own g a
      requires Ghost.exchanges (Ghost.compose c b) (Ghost.compose c b') a a'
      ensures active k ** Ghost.own d b' ** Ghost.own g a' *)
