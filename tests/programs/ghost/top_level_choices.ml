(* A function learns of a top-level value only what holds whatever ghost choices were made. *)

type t = { n : int (*@ field tag : int *) }

let r = ref 0

let make () =
  (*@ given k : int  requires (r |-> 0 ** k = 1) \/ k = 2  ensures result.tag = k *)
  { n = 0 (*@ field tag = k *) }

let chosen = make ()
let constant = { n = 0 (*@ field tag = 3 *) }
let of_constant () = (*@ ensures constant.tag = 3 *) ()
let of_chosen () = (*@ ensures chosen.tag = 2 *) () (* error: postcondition *)
let () = (*@ assert chosen.tag = 1 *) ()
