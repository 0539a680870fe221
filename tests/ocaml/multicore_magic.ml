(* Stands in for the package multicore-magic. It copies as that does, and pads only arrays. *)

let copy_as_padded (x : 'a) : 'a = Obj.obj (Obj.dup (Obj.repr x))
let copy_as ?(padded = false) x = if padded then copy_as_padded x else x
let make_padded_array n x = Array.make (n + 15) x
let length_of_padded_array a = Array.length a - 15
let length_of_padded_array_minus_1 a = length_of_padded_array a - 1
let fenceless_get = Atomic.get
let fenceless_set = Atomic.set
let fence cell = ignore (Atomic.fetch_and_add cell 0)
let instantaneous_domain_index () = 0

module Transparent_atomic = struct
  include Atomic

  let fenceless_get = get
  let fenceless_set = set
end

module Atomic_array = struct
  type 'a t = 'a Atomic.t array

  let of_array a = Array.map Atomic.make a
  let make n x = of_array (Array.make n x)
  let init n f = of_array (Array.init n f)
  let length = Array.length
  let unsafe_fenceless_get a i = Atomic.get a.(i)
  let unsafe_fenceless_set a i = Atomic.set a.(i)
  let unsafe_compare_and_set a i = Atomic.compare_and_set a.(i)
end
