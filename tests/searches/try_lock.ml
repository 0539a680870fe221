(* explore => ok true | false *)
let m = Mutex.create ()
let d = Domain.spawn (fun () -> Mutex.lock m; Mutex.unlock m)
let got = Mutex.try_lock m
let () = if got then Mutex.unlock m; Printf.printf "%b" got
