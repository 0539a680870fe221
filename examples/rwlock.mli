(* A reader-writer lock that guards [p x], for some [x] that only a writer can change. *)

type 'a t

(*@ invariant lock (l : 'a t) (p : 'a -> prop)
    predicate writing (l : 'a t)
    predicate reading (l : 'a t) (x : 'a)

    lemma borrow (k : Borrow.t) (l : 'a t)
      requires lock l ?p ** Borrow.active k ** Borrow.shared k (reading l ?x)
      ensures Borrow.active k ** Borrow.shared k (p x) *)

val make : unit -> 'a t
(*@ l = make ()  given (p : 'a -> prop) (x : 'a)  requires p x  ensures lock l p *)

val acquire_exc : 'a t -> unit
(*@ acquire_exc l  requires lock l ?p  ensures writing l ** p _ *)

val release_exc : 'a t -> unit
(*@ release_exc l  requires lock l ?p ** writing l ** p ?x *)

val acquire_shared : 'a t -> unit
(*@ acquire_shared l  requires lock l _  ensures reading l _ *)

val release_shared : 'a t -> unit
(*@ release_shared l  requires lock l _ ** reading l _ *)
