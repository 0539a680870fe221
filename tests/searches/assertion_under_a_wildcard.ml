(* explore => assertion *)
let () = try assert false with _ -> ()
let elsewhere f = try f () with Assert_failure _ -> ()
