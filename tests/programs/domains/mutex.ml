(*@ predicate natural (r : int ref) = r |-> ?n ** 0 <= n *)

let take m c r =
  (*@ requires Mutex.guards m (natural r) *)
  Mutex.lock m;
  while !r = 0 do
    (*@ invariant Mutex.held m ** natural r *)
    Condition.wait c m
  done;
  decr r;
  Mutex.unlock m

(* [wait] may return with no signal. *)
let take_after_one_wait m c r =
  (*@ requires Mutex.guards m (natural r) *)
  Mutex.lock m;
  if !r = 0 then Condition.wait c m;
  decr r;
  Mutex.unlock m (* error: precondition *)

let unlocked m r = (*@ requires Mutex.guards m (natural r) *) !r (* error: no-permission *)
let unlock_unheld m = (*@ requires Mutex.guards m ?p ** p *) Mutex.unlock m (* error: precondition "Mutex.held m" *)

let lock_twice m r =
  (*@ requires Mutex.guards m (natural r)  ensures false *)
  Mutex.lock m;
  Mutex.lock m (* error: precondition "held already" *)

let maybe_lock_twice c m =
  (*@ requires Mutex.guards m ?p *)
  if c then Mutex.lock m;
  Mutex.lock m (* error: precondition "held already" *)

let unlock_elsewhere m =
  (*@ requires Mutex.guards m ?p *)
  Mutex.lock m;
  Domain.spawn (fun () -> (*@ requires Mutex.held m ** p *) Mutex.unlock m) (* error: precondition "one domain to another" *)

let lock_elsewhere m =
  (*@ requires Mutex.guards m ?p *)
  Domain.join (Domain.spawn (fun () -> Mutex.lock m));
  Mutex.unlock m (* error: precondition *)

let touch m = (*@ requires Mutex.guards m ?p *) Mutex.lock m; Mutex.unlock m

let callee_locks_again m =
  (*@ requires Mutex.guards m ?p *)
  Mutex.lock m;
  touch m (* error: precondition "held already" *)

let callee_locks_another m other =
  (*@ requires Mutex.guards m ?p ** Mutex.guards other ?q *)
  Mutex.lock m;
  touch other;
  Mutex.unlock m

let child_locks_it m =
  (*@ requires Mutex.guards m ?p *)
  Mutex.lock m;
  let d = Domain.spawn (fun () -> touch m) in
  Mutex.unlock m;
  Domain.join d

let locks_each_round m =
  (*@ requires Mutex.guards m ?p *)
  for _ = 1 to 2 do
    Mutex.lock m (* error: loop-invariant "still held" *)
  done

let rec touch_later m n = (*@ requires Mutex.guards m ?p *) if n = 0 then touch m else touch_later m (n - 1)

let recursion_locks_again m =
  (*@ requires Mutex.guards m ?p *)
  Mutex.lock m;
  touch_later m 1 (* error: precondition "held already" *)

let protected m r = (*@ requires Mutex.guards m (natural r)  ensures 0 <= result *) Mutex.protect m (fun () -> !r)

let child_unlocks m =
  (*@ given p  requires Mutex.guards m p *)
  let r = ref 0 in
  Mutex.lock m;
  let d = Domain.spawn (fun () -> incr r; Mutex.unlock m) in (* error: precondition "cannot pass" *)
  Mutex.unlock m;
  Domain.join d
