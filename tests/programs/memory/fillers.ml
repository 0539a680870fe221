(* A cell that holds [Obj.magic ()] can only be written. *)

type 'a node = { mutable value : 'a; next : int }
type 'a box = { item : 'a }

let written x =
  (*@ ensures result = x *)
  let a = Array.make 2 (Obj.magic ()) and r = ref (Obj.magic ()) in
  let node = { value = Obj.magic (); next = 0 } in
  a.(1) <- x;
  r := a.(1);
  node.value <- !r;
  a.(1) <- Obj.magic ();
  node.value

let element () : int =
  (*@ ensures true *)
  let a = Array.make 2 (Obj.magic ()) in
  a.(1) <- 1;
  a.(0) (* error: no-permission "filler" *)

let in_literal () = (*@ ensures true *) [| true; Obj.magic () |].(1) (* error: no-permission "filler" *)

let cleared node =
  (*@ requires node.value |-> _ *)
  node.value <- Obj.magic ();
  node.value (* error: no-permission "filler" *)

let on_one_path r b =
  (*@ requires r |-> true *)
  if b then r := Obj.magic ();
  if not b then assert !r;
  !r (* error: no-permission "filler" *)

let to_the_caller r = (*@ requires r |-> _  ensures r |-> _ *) r := Obj.magic () (* error: postcondition "filler" *)
let read (r : int ref) = (*@ requires r |->{1/2} _ *) !r
let to_a_callee () = (*@ ensures true *) read (ref (Obj.magic ())) (* error: precondition "filler" *)

let to_a_child () : int =
  (*@ ensures true *)
  let r = ref (Obj.magic ()) in
  Domain.join (Domain.spawn (fun () -> !r)) (* error: no-permission "filler" *)

let from_a_child () =
  (*@ ensures result = 1 *)
  let r = ref (Obj.magic ()) in
  Domain.join (Domain.spawn (fun () -> r := 1));
  !r

let to_the_next_round r =
  (*@ requires r |-> () *)
  for _ = 1 to 2 do
    !r; (* error: no-permission *)
    r := Obj.magic ()
  done

let returned () : int = (*@ ensures true *) Obj.magic () (* error: unsupported *)
let named r = (*@ requires r |-> _ *) let x = Obj.magic () in r := x (* error: unsupported *)
let wrapped r = (*@ requires r |-> _ *) r := Some (Obj.magic ()) (* error: unsupported *)
let immutable () : int box = (*@ ensures true *) { item = Obj.magic () } (* error: unsupported *)
let atomic c = (*@ requires c |=> _ *) Atomic.set c (Obj.magic ()) (* error: unsupported *)
let global : int = Obj.magic () (* error: unsupported *)
