include Multicore_magic

(* The padding depends on the machine. A search takes the usual 15 words, and a proof any number. *)
(*@ function _padding : int *)

let make_padded_array n x =
  (*@ trusted  requires 0 <= n
      ensures 0 <= _padding ** Array.length result = n + _padding
      ensures forall i. 0 <= i < n -> result.(i) |-> x *)
  let a = Array.make (n + 15) (Obj.magic ()) in
  for i = 0 to n - 1 do
    a.(i) <- x
  done;
  a

let length_of_padded_array a =
  (*@ trusted  ensures result = Array.length a - _padding *)
  Array.length a - 15

let length_of_padded_array_minus_1 a = length_of_padded_array a - 1

module Transparent_atomic = struct
  type 'a t = 'a Atomic.t

  external make : 'a -> 'a t = "%atomic_make"
  external make_contended : 'a -> 'a t = "%atomic_make"
  external get : 'a t -> 'a = "%atomic_load"
  external set : 'a t -> 'a -> unit = "%atomic_store"
  external exchange : 'a t -> 'a -> 'a = "%atomic_exchange"
  external compare_and_set : 'a t -> 'a -> 'a -> bool = "%atomic_cas"
  external fetch_and_add : int t -> int -> int = "%atomic_fetch_add"

  let incr cell = Atomic.incr cell
  let decr cell = Atomic.decr cell
  let fenceless_get cell = fenceless_get cell
  let fenceless_set cell x = fenceless_set cell x
end

module Atomic_array = struct
  type 'a t = 'a Atomic.t array

  let make n x : 'a t = Array.init n (fun _ -> Atomic.make x)
  let of_array a : 'a t = Array.map Atomic.make a
  let init n f = of_array (Array.init n f)
  let length (a : 'a t) = Array.length a
  let unsafe_fenceless_get (a : 'a t) i = fenceless_get (Array.unsafe_get a i)
  let unsafe_fenceless_set (a : 'a t) i x = fenceless_set (Array.unsafe_get a i) x

  let unsafe_compare_and_set (a : 'a t) i before after =
    Atomic.compare_and_set (Array.unsafe_get a i) before after
end
