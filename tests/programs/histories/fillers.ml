(* A race could see a filler that has been overwritten. *)

(*@ invariant racy (r : string ref) = r |-> history _ *)

let make () =
  (*@ ensures racy result *)
  let r = ref (Obj.magic ()) in
  r := "text";
  r

let read r = (*@ requires racy r *) !r (* error: unsupported "overwritten" *)
let write r = (*@ requires racy r *) r := Obj.magic () (* error: unsupported *)
