(* The waiter does not test a condition, so a signal that comes first is lost. *)

let lock = Mutex.create ()
let finished = Condition.create ()

let () =
  let worker = Domain.spawn (fun () -> Mutex.protect lock (fun () -> Condition.signal finished)) in
  Mutex.protect lock (fun () -> Condition.wait finished lock);
  Domain.join worker
