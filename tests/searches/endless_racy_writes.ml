(* explore --allow-races => ok never *)
let x = ref 0
let flip n () = while true do x := n; x := 0; assert (!x <= 2) done
let () = ignore (Domain.spawn (flip 1)); flip 2 ()
