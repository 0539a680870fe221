(* A contradiction or a hypothesis stays in the proof, the branch or the attempt that met it. *)

let rec hang () = (*@ ensures false *) hang ()

let inside_a_closure x =
  (*@ ensures true *)
  let _f () = (*@ requires 0 < x  ensures 0 <= x *) () in
  ()

let after_a_closure x =
  (*@ ensures 0 <= x *)
  let _f () = (*@ requires 0 < x  ensures 0 <= x *) () in
  () (* error: postcondition *)

let after_the_call () = (*@ ensures false *) (*@ assert (calls hang () ensures false) *) hang ()
let after_calls () = (*@ ensures false *) (*@ assert (calls hang () ensures false) *) () (* error: postcondition *)

let after_a_branch n = (*@ ensures n < 1 *) if 0 < n then hang ()
let after_no_branch n = (*@ ensures false *) if 0 < n then hang () (* error: postcondition *)
let after_no_round n = (*@ ensures false *) for _ = 1 to n do hang () done (* error: postcondition *)

let after_a_join () = (*@ ensures false *) Domain.join (Domain.spawn (fun () -> hang ()))
let after_a_spawn () = (*@ ensures false *) ignore (Domain.spawn (fun () -> hang ())) (* error: postcondition *)

let inside_a_forall () = (*@ ensures true *) (*@ assert forall i. i < 0 && 0 < i -> false *) ()

let after_a_forall (r : int ref) =
  (*@ ensures false *)
  (*@ assert forall i. i < 0 && 0 < i -> r |-> i *)
  () (* error: postcondition *)

(* The operand that never returns may run last. *)
let hang_beside x = (*@ requires x <> 0 *) (hang (), 1 / x)
let hang_on_the_left x = (*@ ensures true *) (hang (), 1 / x) (* error: division *)
let hang_on_the_right x = (*@ ensures true *) (1 / x, hang ()) (* error: division *)
