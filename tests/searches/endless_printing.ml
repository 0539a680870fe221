(* explore => ok never *)
let chatter text () = while true do print_string text done
let () = ignore (Domain.spawn (chatter "a")); chatter "b" ()
