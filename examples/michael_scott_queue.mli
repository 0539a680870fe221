(** An unbounded lock-free queue for many producers and many consumers.

    [is_queue q xs] says that [q] holds the items [xs], oldest first, each with the view that its pusher
    offered. Whoever pops an item gets that view. *)

type 'a t

exception Empty

(*@ duplicable predicate queue (q : 'a t)
    objective predicate is_queue (q : 'a t) (xs : ('a * view) list) *)

val create : unit -> 'a t
(*@ q = create ()  ensures queue q ** is_queue q [] *)

val push : 'a t -> 'a -> unit
(*@ push q x
    given v  requires queue q ** seen v
    atomic requires is_queue q ?xs
    atomic ensures is_queue q (xs @ [ (x, v) ]) *)

val pop_opt : 'a t -> 'a option
(*@ found = pop_opt q
    requires queue q
    atomic requires is_queue q ?xs
    atomic ensures
      match xs with
      | [] -> found = None ** is_queue q []
      | (x, v) :: rest -> found = Some x ** is_queue q rest ** seen v *)

val pop_exn : 'a t -> 'a
(*@ x = pop_exn q
    requires queue q
    atomic requires is_queue q ?xs
    atomic ensures is_queue q ?rest ** xs = (x, ?v) :: rest ** seen v
    raises Empty -> xs = [] *)
