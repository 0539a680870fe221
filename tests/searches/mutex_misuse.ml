(* explore => ok twice elsewhere *)
let m = Mutex.create ()
let () = Mutex.lock m; try Mutex.lock m with Sys_error _ -> print_string "twice "
let () = Domain.join (Domain.spawn (fun () -> try Mutex.unlock m with Sys_error _ -> print_string "elsewhere"))
