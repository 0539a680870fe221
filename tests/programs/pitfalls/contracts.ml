(* The library's trusted contracts give no more than OCaml does. *)

let tried m = (*@ requires Mutex.guards m ?p  ensures if result then p ** Mutex.held m *) Mutex.try_lock m
let tried_gives_resource m = (*@ requires Mutex.guards m ?p  ensures p *) Mutex.try_lock m (* error: postcondition *)
let tried_gives_lock m = (*@ requires Mutex.guards m ?p  ensures Mutex.held m *) Mutex.try_lock m (* error: postcondition *)

let unlocks m = (*@ requires Mutex.guards m ?p ** Mutex.held m ** p *) Mutex.unlock m
let unlocks_empty m = (*@ requires Mutex.guards m ?p ** Mutex.held m *) Mutex.unlock m (* error: precondition *)

let waits c m = (*@ requires Mutex.guards m ?p ** Mutex.held m ** p  ensures p ** Mutex.held m *) Condition.wait c m
let waits_unlocked c m = (*@ requires Mutex.guards m ?p ** p *) Condition.wait c m (* error: precondition *)

let waits_for_a_view c m =
  (*@ given v : view  requires Mutex.guards m ?p ** Mutex.held m ** p  ensures seen v ** Mutex.held m *)
  Condition.wait c m (* error: postcondition *)

let contended () = (*@ ensures result |=> 1 *) Atomic.make_contended 1
let contended_twice () = (*@ ensures result *) Atomic.make_contended 1 == Atomic.make_contended 1 (* error: postcondition *)
