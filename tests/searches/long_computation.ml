(* explore --max-states 10000 => ok 40000200000 *)
let sum () = let total = ref 0 in for i = 1 to 200_000 do total := !total + i done; !total
let () = let d = Domain.spawn sum in let mine = sum () in print_int (mine + Domain.join d)
