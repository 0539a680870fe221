(* Here OCaml knows the types too. *)

let set ~r ~(k : int) = r := 1; k

let () =
  let r = ref 0 in
  ignore (set r 5);
  assert (!r = 1)

type cell = { mutable v : int }
type constant = { v : int }

(* A cell, or a type that may hide one, has one type. *)
type 'a box = { inside : 'a list ref }

let in_a_cell () =
  let box = { inside = ref [] } in
  ignore (box : cell box);
  match !(box.inside) with h :: _ -> h | [] -> { v = 1 }

let () = assert (in_a_cell () != in_a_cell ())

let aliased (p : cell option * int) = match p with (Some _, _) as q -> Option.value (fst q) ~default:{ v = 1 } | _ -> { v = 2 }

module Invariant : sig
  type 'a t

  val make : unit -> 'a t
  (*@ ensures true *)

  val get : 'a t -> 'a -> 'a
  (*@ r = get t x  ensures r = x *)
end = struct
  type 'a t = unit

  let make () = ()
  let get () x = x
end

let hidden () =
  (*@ ensures true *)
  let t = Invariant.make () in
  ignore (t : cell Invariant.t);
  (Invariant.get t { v = 1 }).v <- 2

(* The call leaves out its label in the copy too, though the result is a function there. *)
module Labelled (X : sig
  type t

  val v : t
end) =
struct
  let set ~r : X.t = r := 1; X.v

  let run () =
    let r = ref 0 in
    ignore (set r);
    !r
end

module Copy = Labelled (struct
  type t = int ref -> int

  let v _ = 0
end)

let runs () = (*@ ensures result = 1 *) Copy.run ()
let waits () = (*@ ensures result = 0 *) Copy.run () (* error: postcondition *)

(* So has a computed value that takes one in. *)
type 'a channel = { send : 'a -> unit; receive : unit -> 'a list }

let channel () = Some { send = ignore; receive = (fun () -> []) }

let from_a_channel () =
  (*@ ensures true *)
  let c = match channel () with Some c -> c | None -> assert false in
  ignore (c : cell channel);
  c.send { v = 1 }
