(** A bounded wait-free queue for one producer and one consumer.

    [is_queue q xs] says that [q] holds the items [xs], oldest first. The resource [p x] goes with each
    item [x], from the producer to the consumer. *)

type 'a t

exception Empty
exception Full

(*@ function capacity (q : 'a t) : int
    predicate producer (q : 'a t) (p : 'a -> prop)
    predicate consumer (q : 'a t) (p : 'a -> prop)
    objective predicate is_queue (q : 'a t) (xs : 'a list) *)

val create : int -> 'a t
(*@ q = create size
    given p  requires 0 < size ** size land (size - 1) = 0
    ensures capacity q = size ** producer q p ** consumer q p ** is_queue q [] *)

val push_exn : 'a t -> 'a -> unit
(*@ push_exn q x
    requires producer q ?p ** p x
    atomic requires is_queue q ?xs
    atomic ensures is_queue q (xs @ [ x ]) ** List.length xs < capacity q
    ensures producer q p
    raises Full -> producer q p ** p x ** List.length xs = capacity q *)

val pop_exn : 'a t -> 'a
(*@ x = pop_exn q
    requires consumer q ?p
    atomic requires is_queue q ?xs
    atomic ensures is_queue q ?rest ** xs = x :: rest
    ensures consumer q p ** p x
    raises Empty -> consumer q p ** xs = [] *)
