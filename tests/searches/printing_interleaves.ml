(* explore => ok abc | acb | cab *)
let d = Domain.spawn (fun () -> print_string "a"; print_char 'b')
let () = Printf.printf "%s" "c"; Domain.join d
