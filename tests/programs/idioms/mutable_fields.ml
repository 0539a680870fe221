(* A pattern may test a mutable field, which reads it. *)
type cell = { mutable next : int option; id : int }

let kind = function
  | { id = 0; _ } -> 0
  | { next = Some n; _ } when n > 9 -> n
  | { next = Some _; _ } -> 1
  | { next = None; _ } -> 2

let any c =
  (*@ requires c.next |-> ?x ** c.id = 1  ensures c.next |-> x ** (result = 2 <-> x = None) *)
  kind c

let () = assert (kind { next = Some 12; id = 1 } = 12 && kind { next = Some 3; id = 1 } = 1)
let unread c = (*@ requires c.id = 0 *) kind c

let unowned c =
  (*@ ensures true *)
  match c with { next = None; _ } -> 0 | _ -> 1 (* error: no-permission *)

let[@warning "-8"] partial c =
  (*@ requires c.next |-> _ *)
  match c with { next = None; _ } -> 0 (* error: exception *)

(* A padded copy stands for a block that was just made, and for no other. *)
let padded () =
  (*@ ensures result |=> 1 *)
  Atomic.make 1 |> Multicore_magic.copy_as_padded

let copied r =
  (*@ requires r |-> 0  ensures r |-> 1 *)
  Multicore_magic.copy_as_padded r := 1 (* error: precondition *)
