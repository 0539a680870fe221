(* explore => assertion *)
let m = Mutex.create () and c = Condition.create () and ready = ref false
let d = Domain.spawn (fun () -> Mutex.protect m (fun () -> ready := true; Condition.signal c))
let () = Mutex.protect m (fun () -> if not !ready then Condition.wait c m; assert !ready)
