(* OCaml knows less of these types than Vantage, and so reads the code in another way. The twins are in
   inference_twin.ml. *)

type unboxed = N of int [@@unboxed]
type boxed = N of int

let typed_by_contract x =
  (*@ requires (x : unboxed) = x  ensures result *)
  match x with N n -> x == N n (* error: type "another type", type *)

(* With a result of unknown type, OCaml takes both arguments for further ones, and waits for the labels. *)
let set ~r ~k = (*@ assert k > 0 *) r := 1; k
let result_by_annotation () = ignore (set (ref 0) 5) (* error: type "other arguments" *)

let put ~r ~k = r := 1; k

let taken_apart r =
  let f, _ = (put, 0) in
  ignore (f ~r ~k:1);
  ignore (f r 5) (* error: type "other arguments" *)

let chosen r =
  let f = if true then put else put in
  ignore (f ~r ~k:1);
  ignore (f r 5) (* error: type "other arguments" *)

type t = A | B

exception A
exception B = A

let matched () =
  match None with
  | n ->
      ignore (n : t option);
      match n with Some h -> h | None -> A (* error: type "another type" *)

let aliased (p : t option * int) =
  match p with
  | (None, _) as q -> ignore (match fst q with Some h -> h | None -> A) (* error: type "another type" *)
  | _ -> ()

type cell = { mutable v : int }
type constant = { v : int }

let computed = List.rev []
let _ = (computed : cell list)
let make () = match computed with h :: _ -> h | [] -> { v = 1 } (* error: type "another type" *)

module Covariant : sig
  type +'a t

  val make : unit -> 'a t
  val get : 'a t -> 'a -> 'a
end = struct
  type 'a t = unit

  let make () = ()
  let get () x = x
end

let hidden = Covariant.make ()
let _ = (hidden : cell Covariant.t)
let from_hidden () = Covariant.get hidden { v = 1 } (* error: type "another type" *)

let under_a_tag (p : [ `A of cell option ]) =
  match p with
  | `A None as q -> ignore (match q with `A (Some h) -> h | _ -> { v = 1 }) (* error: type "another type" *)
  | _ -> ()
