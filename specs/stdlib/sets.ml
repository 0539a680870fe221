(* Mathematical sets, for annotations only. *)

(*@ type 'a t *)

(*@ function mem (x : 'a) (s : 'a t) : bool *)

(*@ function empty : 'a t  ensures forall x. not (mem x result)
    function add (x : 'a) (s : 'a t) : 'a t  ensures forall y. mem y result <-> y = x || mem y s
    function remove (x : 'a) (s : 'a t) : 'a t  ensures forall y. mem y result <-> y <> x && mem y s
    function union (a : 'a t) (b : 'a t) : 'a t  ensures forall x. mem x result <-> mem x a || mem x b
    function inter (a : 'a t) (b : 'a t) : 'a t  ensures forall x. mem x result <-> mem x a && mem x b
    function diff (a : 'a t) (b : 'a t) : 'a t  ensures forall x. mem x result <-> mem x a && not (mem x b)
    function subset (a : 'a t) (b : 'a t) : bool = forall x. mem x a -> mem x b

    lemma equal (a : 'a t) (b : 'a t) axiom requires forall x. mem x a <-> mem x b ensures a = b *)
