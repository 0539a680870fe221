(* Ownership in any algebra: a partial commutative monoid with transitions. *)

(* A name at which pieces of type ['a] are owned. *)
(*@ type 'a t *)

(* At the type of an [algebra], these are its own functions. *)
(*@ function valid (a : 'a) : bool
    function step (a : 'a) (b : 'a) : bool
    function stores (a : 'a) : 'b option *)

(*@ function unit : 'a  ensures valid result *)

(*@ function compose (a : 'a) (b : 'a) : 'a option
      ensures result = compose b a
      ensures match result with Some c -> valid a && valid b && valid c | None -> true
      ensures a = unit && valid b -> result = Some b *)

(* What is left of [b] once [a] is taken out, if it can be. *)
(*@ function minus (b : 'a) (a : 'a) : 'a
      ensures forall c. compose a c = Some b -> compose a result = Some b *)

(*@ function fits (a : 'a) (b : 'a) : bool = compose a b <> None
    function plus (a : 'a) (b : 'a) : 'a = match compose a b with Some c -> c | None -> unit
    function included (a : 'a) (b : 'a) : bool = compose a (minus b a) = Some b

    function also (sum : 'a option) (c : 'a) : 'a option =
      match sum with Some a -> compose a c | None -> None

    function stored (sum : 'a option) : 'b option = match sum with Some a -> stores a | None -> None *)

(* The [step] of an algebra that gives none: all that the laws allow. If it refines another, whose
   unit is [base], what it stores stays the same. *)
(*@ function _keeps_frames (a : 'a) (b : 'a) : bool = forall frame. fits a frame -> fits b frame

    function _keeps_stored (a : 'a) (b : 'a) (base : 'b) : bool =
      forall frame. fits a frame ->
        fits b frame
        && match (stored (compose a frame) : 'b option) with
           | Some q -> stored (compose b frame) = Some q
           | None -> true *)

(* The laws. Each algebra proves them, so they hold at every type. *)
(*@ lemma unital (a : 'a)
      axiom ensures valid (unit : 'a) && (valid a -> compose unit a = Some a)

    lemma commutative (a : 'a) b  axiom ensures compose a b = compose b a
    lemma associative (a : 'a) b c  axiom ensures also (compose a b) c = also (compose b c) a
    lemma reflexive (a : 'a)  axiom ensures valid a -> step a a
    lemma transitive (a : 'a) b c  axiom ensures valid a && step a b && step b c -> step a c

    lemma monotone (a : 'a) b c
      axiom ensures step a b && fits a c -> fits b c && step (plus a c) (plus b c)

    lemma remainder (a : 'a) c  axiom ensures fits a c -> included a (plus a c)
    lemma stores_unit (a : 'a) (q : 'b)  axiom ensures stores (unit : 'a) = Some (unit : 'b)

    lemma simulation (a : 'a) b (q : 'b)
      axiom ensures valid a && step a b && stores a = Some q && valid q ->
        match stores b with Some r -> step q r | None -> false *)

(*@ objective predicate own (g : 'a t) (a : 'a)
    duplicable objective predicate refines (d : 'a t) (g : 'b t) *)

(* With any frame, giving [a] to the store and turning [b] into [b'] lets [a'] out of it. *)
(*@ function exchanges (b : 'a option) (b' : 'a option) (a : 'b) (a' : 'b) : bool =
      forall frame.
        match stored (also b frame), stored (also b' frame) with
        | None, _ -> true
        | Some q, Some q' -> fits a q -> fits a' q' && step (plus a q) (plus a' q')
        | Some q, None -> not (fits a q) *)

(*@ lemma alloc (a : 'a) : 'a t  axiom requires valid a  ensures own result a

    lemma split g (a : 'a) b  axiom requires fits a b ** own g (plus a b)  ensures own g a ** own g b
    lemma join g (a : 'a) b  axiom requires own g a ** own g b  ensures fits a b ** own g (plus a b)
    lemma update g (a : 'a) b  axiom requires own g a ** step a b  ensures own g b

    lemma refine (g : 'b t) (b : 'a) : 'a t
      axiom requires valid b ** (match stores b with Some a -> own g a | None -> false)
      ensures refines result g ** own result b

    lemma exchange (d : 'a t) b b' (g : 'b t) a a'
      axiom requires refines d g ** own d b ** own g a ** exchanges (Some b) (Some b') a a'
      ensures own d b' ** own g a' *)
