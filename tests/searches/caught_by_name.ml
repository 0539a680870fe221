(* explore => ok bounds zero assert *)
let () = try [||].(0) with Invalid_argument _ -> print_string "bounds "
let () = try print_int (1 / 0) with Division_by_zero -> print_string "zero "
let () = try assert false with Assert_failure _ -> print_string "assert"
