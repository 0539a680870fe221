(* A counting semaphore on a mutex and a condition. The mutex keeps a copy of [p] for each permit. *)

type state = { mutable count : int (*@ field model : int ghost_ref *) }
type t = { mutex : Mutex.t; positive : Condition.t; state : state }

(*@ predicate permits s n = s.state.model |->{1/2} n

    predicate guarded (s : state) (p : prop) =
      s.count |-> ?n ** s.model |->{1/2} n ** 0 <= n ** copies p n

    predicate semaphore s (p : prop) = Mutex.guards s.mutex (guarded s.state p) *)

let make count =
  let state = { count (*@ field model = ghost_ref count *) } in
  let mutex = (*@ with p = guarded state p *) Mutex.create () in
  { mutex; positive = Condition.create (); state }

let release { mutex; positive; state } =
  Mutex.lock mutex;
  state.count <- state.count + 1;
  (*@ incr state.model; commit *)
  Condition.signal positive;
  Mutex.unlock mutex

let acquire { mutex; positive; state } =
  Mutex.lock mutex;
  while state.count = 0 do
    (*@ invariant Mutex.held mutex ** guarded state p *)
    Condition.wait positive mutex
  done;
  state.count <- state.count - 1;
  (*@ decr state.model; commit *)
  Mutex.unlock mutex

let try_acquire { mutex; state; _ } =
  Mutex.lock mutex;
  let ok = state.count > 0 in
  if ok then state.count <- state.count - 1;
  (*@ if ok then decr state.model; commit ok *)
  Mutex.unlock mutex;
  ok
