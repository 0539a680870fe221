(** A value that is computed by the first domain to need it. The initialiser is given the right to one
    call, so it runs at most once.

    Every caller gets [p] of its result. So the initialiser must give a copy of [p] for each natural
    number, as it can for facts, invariants and read-only cells. If it raises, which it may only if
    [fallible], every caller gets the exception. *)

type 'a t

(*@ duplicable predicate once (o : 'a t) (p : 'a -> prop) (fallible : bool) *)

val make : (unit -> 'a) -> 'a t
(*@ o = make init
    given (p : 'a -> prop) (fallible : bool)
    requires (calls once init () ensures forall i. 0 <= i -> p result raises _ -> fallible)
    ensures once o p fallible *)

val force : 'a t -> 'a
(*@ x = force o  requires once o ?p ?fallible  ensures p x  raises _ -> fallible *)
