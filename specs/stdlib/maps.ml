(* Total maps, for annotations only. A partial map is one to options. *)

(*@ type ('k, 'v) t *)

(*@ function get (m : ('k, 'v) t) (k : 'k) : 'v *)

(*@ function const (v : 'v) : ('k, 'v) t  ensures forall k. get result k = v

    function set (m : ('k, 'v) t) (k : 'k) (v : 'v) : ('k, 'v) t
      ensures forall j. get result j = if j = k then v else get m j

    lemma equal (a : ('k, 'v) t) (b : ('k, 'v) t)
      axiom requires forall k. get a k = get b k ensures a = b *)
