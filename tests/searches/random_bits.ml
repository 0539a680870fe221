(* explore => unsupported *)

let () = print_int (Random.bits () land 1)
