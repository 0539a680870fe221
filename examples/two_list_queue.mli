(** An unbounded lock-free queue for many producers and one consumer.

    [is_queue q xs] says that [q] holds the items [xs], oldest first. The resource [p x] goes with each
    item [x], from its pusher to the consumer. *)

type 'a t

exception Empty

(*@ duplicable predicate queue (q : 'a t) (p : 'a -> prop)
    predicate consumer (q : 'a t) (p : 'a -> prop)
    objective predicate is_queue (q : 'a t) (xs : 'a list) *)

val create : unit -> 'a t
(*@ q = create ()  given p  ensures queue q p ** consumer q p ** is_queue q [] *)

val push : 'a t -> 'a -> unit
(*@ push q x
    requires queue q ?p ** p x
    atomic requires is_queue q ?xs
    atomic ensures is_queue q (xs @ [ x ]) *)

val pop_opt : 'a t -> 'a option
(*@ found = pop_opt q
    requires consumer q ?p
    atomic requires is_queue q ?xs
    atomic ensures
      match found with Some x -> is_queue q ?rest ** xs = x :: rest | None -> is_queue q [] ** xs = []
    ensures consumer q p ** match found with Some x -> p x | None -> true *)

val pop_exn : 'a t -> 'a
(*@ x = pop_exn q
    requires consumer q ?p
    atomic requires is_queue q ?xs
    atomic ensures is_queue q ?rest ** xs = x :: rest
    ensures consumer q p ** p x
    raises Empty -> consumer q p ** xs = [] *)
