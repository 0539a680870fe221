include Atomic

(* An atomic field is an atomic cell of its own, and that cell is its location. *)
module Loc = struct
  type 'a t = 'a Atomic.t

  external get : 'a t -> 'a = "%atomic_load"
  external set : 'a t -> 'a -> unit = "%atomic_store"
  external exchange : 'a t -> 'a -> 'a = "%atomic_exchange"
  external compare_and_set : 'a t -> 'a -> 'a -> bool = "%atomic_cas"
  external fetch_and_add : int t -> int -> int = "%atomic_fetch_add"

  let incr cell = incr cell
  let decr cell = decr cell
end
