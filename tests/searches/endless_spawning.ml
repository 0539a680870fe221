(* explore => ok never *)
let r = ref false
let () = while true do Domain.join (Domain.spawn (fun () -> r := not !r)) done
