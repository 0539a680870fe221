(* explore => assertion *)
let a = Atomic.make 0
let _ = Domain.spawn (fun () -> while true do () done)
let _ = Domain.spawn (fun () -> Atomic.set a 1)
let () = assert (Atomic.get a = 0)
