(* OCaml does not read annotations, so it takes [N] from the later type. The twin is in ghost_code.ml. *)

type unboxed = N of int [@@unboxed]
type boxed = N of int

let typed_by_contract x =
  (*@ requires (x : unboxed) = x  ensures result *)
  match x with N n -> x == N n (* error: type "another type" *)
