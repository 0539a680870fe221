let locked m cell =
  (*@ requires Mutex.guards m (cell |-> _)  raises Exit -> true *)
  Mutex.lock m;
  Fun.protect ~finally:(fun () -> Mutex.unlock m) (fun () -> if !cell > 0 then raise Exit)

let cleans_up cell =
  (*@ requires cell |-> _  ensures false  raises Exit -> cell |-> 0 *)
  Fun.protect ~finally:(fun () -> cell := 0) (fun () -> cell := 1; raise Exit)

let wraps () =
  (*@ raises Exit -> true *)
  Fun.protect ~finally:(fun () -> raise Exit) ignore (* error: exception *)

let keeps m cell = (*@ requires Mutex.guards m (cell |-> 0) *) Mutex.protect m (fun () -> !cell)

let breaks m cell =
  (*@ requires Mutex.guards m (cell |-> 0)  raises Exit -> true *)
  Mutex.protect m (fun () -> cell := 1; raise Exit) (* error: precondition *)
