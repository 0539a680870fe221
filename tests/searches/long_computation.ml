(* explore --max-states 50000 => ok 1000001000000 *)
let sum () = let total = ref 0 in for i = 1 to 1_000_000 do total := !total + i done; !total
let () = let d = Domain.spawn sum in let mine = sum () in print_int (mine + Domain.join d)
