(* The type ['a Atomic.t] is built in. *)

external make : 'a -> 'a t = "%atomic_make"
external make_contended : 'a -> 'a t = "%atomic_make"
external get : 'a t -> 'a = "%atomic_load"
external set : 'a t -> 'a -> unit = "%atomic_store"
external exchange : 'a t -> 'a -> 'a = "%atomic_exchange"
external compare_and_set : 'a t -> 'a -> 'a -> bool = "%atomic_cas"
external fetch_and_add : int t -> int -> int = "%atomic_fetch_add"

let incr cell = ignore (fetch_and_add cell 1)
let decr cell = ignore (fetch_and_add cell (-1))
