(* explore => data-race deadlock *)
let m = Mutex.create () and c = Condition.create () and data = ref 0
let d = Domain.spawn (fun () -> data := 1; Condition.signal c)
let () = Mutex.lock m; Condition.wait c m; print_int !data
