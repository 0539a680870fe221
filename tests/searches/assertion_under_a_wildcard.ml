(* explore => assertion *)
let () = try assert false with _ -> ()
