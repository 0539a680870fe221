(** A bounded queue for many producers and many consumers, with the specification of Mével and
    Jourdan (ICFP 2021, section 2.3).

    [is_queue q tv hv xs] says that [q] holds the items [xs], oldest first, each with the view that its
    enqueuer offered. [hv] gathers the views that enqueuers have offered, and [tv] those of dequeuers.
    So an enqueue happens before the dequeue of its item and before later enqueues, and a dequeue
    happens before later dequeues. A dequeue is not ordered before later enqueues. *)

type 'a t

(*@ duplicable predicate queue (q : 'a t)
    objective predicate is_queue (q : 'a t) (tv : view) (hv : view) (xs : ('a * view) list) *)

val make : int -> 'a t
(*@ q = make capacity
    requires 0 < capacity
    ensures queue q ** is_queue q bottom bottom [] *)

val try_enqueue : 'a t -> 'a -> bool
(*@ ok = try_enqueue q x
    given v  requires queue q ** seen v
    atomic requires is_queue q ?tv ?hv ?xs
    atomic ensures
      if ok then is_queue q tv (join hv v) (xs @ [ (x, v) ]) ** seen hv else is_queue q tv hv xs *)

val enqueue : 'a t -> 'a -> unit
(*@ enqueue q x
    given v  requires queue q ** seen v
    atomic requires is_queue q ?tv ?hv ?xs
    atomic ensures is_queue q tv (join hv v) (xs @ [ (x, v) ]) ** seen hv *)

val try_dequeue : 'a t -> 'a option
(*@ found = try_dequeue q
    given v  requires queue q ** seen v
    atomic requires is_queue q ?tv ?hv ?xs
    atomic ensures
      match found with
      | Some x -> is_queue q (join tv v) hv ?rest ** xs = (x, ?w) :: rest ** seen tv ** seen w
      | None -> is_queue q tv hv xs *)

val dequeue : 'a t -> 'a
(*@ x = dequeue q
    given v  requires queue q ** seen v
    atomic requires is_queue q ?tv ?hv ?xs
    atomic ensures is_queue q (join tv v) hv ?rest ** xs = (x, ?w) :: rest ** seen tv ** seen w *)
