(* The library promises no more than OCaml does. *)

let tens a b = (a / 10) - (b / 10)

let different_ties () =
  (*@ ensures true *)
  List.sort_uniq tens [ 10; 11; 20 ] (* error: unsupported *)

let equal_ties () =
  (*@ ensures result = [ 10; 20 ] *)
  List.sort_uniq tens [ 10; 10; 20 ]

let no_order () =
  (*@ ensures true *)
  List.sort (fun a b -> if a + b = 4 then b - a else a - b) [ 1; 2; 3 ] (* error: unsupported *)

let an_order () =
  (*@ ensures result = [ 1; 2; 3 ] *)
  List.sort (fun a b -> a - b) [ 3; 1; 2 ]

let printer () =
  (*@ ensures true *)
  Printexc.register_printer (fun _ -> None) (* error: unsupported *)

let size_of_an_immediate () =
  (*@ ensures true *)
  Obj.size (Obj.repr 1) (* error: precondition *)

let copy_of_a_shared_cell (r : int ref) =
  (*@ ensures true *)
  Multicore_magic.copy_as_padded r (* error: precondition *)

let shared_seed (a : int array) =
  (*@ requires Array.length a = 1 *)
  Random.State.make a (* error: no-permission *)

let own_seed () =
  (*@ ensures true *)
  Random.State.make [| 0 |]

let padded_for_all () =
  (*@ ensures result.(0) |-> 7 at bottom *)
  Multicore_magic.make_padded_array 1 7 (* error: postcondition *)

let padded_for_its_maker () =
  (*@ ensures result.(0) |-> 7 *)
  Multicore_magic.make_padded_array 1 7

let rec hang () : int = (*@ ensures false *) hang ()

let call_that_may_not_be_made () =
  (*@ ensures false *)
  List.sort (fun (a : int) b -> if a > b then (ignore (hang ()); 1) else compare a b) [ 1; 2 ] (* error: postcondition *)

(*@ function gap (a : int) (b : int) : int = a - b *)

let by_gap a b = (*@ ensures result = gap a b *) a - b

let order_by_contract () =
  (*@ ensures result = [ 1; 2; 3 ] *)
  List.sort by_gap [ 3; 1; 2 ]

let order_by_compare () =
  (*@ ensures result = [ 1; 2 ] *)
  List.sort compare [ 2; 1 ]

let copy_for_all q =
  (*@ requires q.Queue.items |-> [ 1 ]  ensures result.Queue.items |-> [ 1 ] at bottom *)
  Queue.copy q (* error: postcondition *)

let copy_for_its_maker q =
  (*@ requires q.Queue.items |-> [ 1 ]  ensures result.Queue.items |-> [ 1 ] *)
  Queue.copy q

let rows_for_all () =
  (*@ ensures result.(0) |-> _ at bottom *)
  Array.make_matrix 1 1 0 (* error: postcondition *)

let rows_for_their_maker () =
  (*@ ensures result.(0) |-> ?row ** Array.length row = 1 *)
  Array.make_matrix 1 1 0
