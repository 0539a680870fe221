(* Message passing through a plain flag. It is right under sequential consistency, but in OCaml a
   domain may see the flag and not yet the message. *)

let message = ref 0
let ready = ref false

let () =
  let sender = Domain.spawn (fun () -> message := 42; ready := true) in
  if !ready then assert (!message = 42);
  Domain.join sender
