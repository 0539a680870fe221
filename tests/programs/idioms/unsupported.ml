(* An unsupported item takes with it only what uses it. *)
let half x = x / 2
let half x = x /. 2.
let twice x = (*@ ensures result = 2 * x *) x + x
let uses_half x = half x
let promised x = (*@ ensures true *) uses_half x (* error: unsupported "`uses_half`" *)

type t = A | B
type u = A of float

let known (x : t) = (*@ ensures true *) match x with A -> 1 | B -> 2
let hidden () = (*@ ensures true *) fun x -> A x (* error: unsupported "`A`" *)

module M : sig
  val f : int -> int (* error: unsupported "`f`" *)
  (*@ r = f x  ensures r = 0 *)
end = struct
  let f x = int_of_float (float x)
end

let relies () = (*@ ensures result = 0 *) M.f 1 (* error: unsupported "`M.f`" *)

module Array = struct
  let get _ _ = 1
end

let element (a : int array) = (*@ ensures true *) a.(0) (* error: unsupported "`Array`" *)
let cell = ref 0
let () = cell := int_of_float 1. (* error: unsupported *)
let () = assert (!cell = 0) (* error: unsupported "runs after" *)
