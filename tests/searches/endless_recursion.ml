(* explore => undecided *)
let rec deeper n = 1 + deeper n
let () = print_int (deeper 0)
