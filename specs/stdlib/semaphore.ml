type _counter = { lock : Mutex.t; positive : Condition.t; count : int ref }

(*@ predicate _copies (n : int) (p : prop) = if n > 0 then p ** _copies (n - 1) p

    lemma _gather (n : int) (p : prop) requires forall i. 0 <= i < n -> p  ensures _copies n p
      proof if n > 0 then _gather (n - 1) p

    predicate _permits (count : int ref) (p : prop) = count |-> ?n ** 0 <= n ** _copies n p

    predicate _guards (c : _counter) (p : prop) = Mutex.guards c.lock (_permits c.count p) *)

let _make n =
  (*@ given p : prop  requires 0 <= n ** (forall i. 0 <= i < n -> p)  ensures _guards result p *)
  let count = ref n in
  (*@ _gather n p *)
  let lock = (*@ with p = _permits count p *) Mutex.create () in
  { lock; positive = Condition.create (); count }

let _acquire c =
  (*@ requires _guards c ?p  ensures p *)
  Mutex.lock c.lock;
  while !(c.count) = 0 do
    (*@ invariant Mutex.held c.lock ** _permits c.count p *)
    Condition.wait c.positive c.lock
  done;
  decr c.count;
  Mutex.unlock c.lock

let _try_acquire c =
  (*@ requires _guards c ?p  ensures if result then p *)
  Mutex.lock c.lock;
  let is_free = !(c.count) > 0 in
  if is_free then decr c.count;
  Mutex.unlock c.lock;
  is_free

(* [next] is negative only when the count wraps, which the integers of a proof never do. *)
let _release c is_binary =
  (*@ requires _guards c ?p ** p *)
  Mutex.lock c.lock;
  let next = if is_binary then 1 else !(c.count) + 1 in
  if next < 0 then begin
    Mutex.unlock c.lock;
    raise (Sys_error "Semaphore.Counting.release: overflow")
  end;
  c.count := next;
  Condition.signal c.positive;
  Mutex.unlock c.lock

let _count_stays_below_max_int () = (*@ trusted *) ()

module Counting = struct
  type t = { counting : _counter }

  (*@ predicate guards (s : t) (p : prop) = _guards s.counting p *)

  let make n =
    (*@ given p : prop  requires 0 <= n ** (forall i. 0 <= i < n -> p)  ensures guards result p *)
    if n < 0 then invalid_arg "Semaphore.Counting.init: wrong initial value"
    else { counting = (*@ with p = p *) _make n }

  let acquire s = (*@ requires guards s ?p  ensures p *) _acquire s.counting
  let try_acquire s = (*@ requires guards s ?p  ensures if result then p *) _try_acquire s.counting

  let release s =
    _count_stays_below_max_int ();
    _release s.counting false

  (* As in OCaml, this takes no lock, and so may race. *)
  let get_value s = (*@ trusted  ensures 0 <= result *) !(s.counting.count)
end

module Binary = struct
  type t = { binary : _counter }

  (*@ predicate guards (s : t) (p : prop) = _guards s.binary p *)

  let make is_free =
    (*@ given p : prop  requires if is_free then p  ensures guards result p *)
    { binary = (*@ with p = p *) _make (if is_free then 1 else 0) }

  let acquire s = (*@ requires guards s ?p  ensures p *) _acquire s.binary
  let try_acquire s = (*@ requires guards s ?p  ensures if result then p *) _try_acquire s.binary
  let release s = (*@ requires guards s ?p ** p *) _release s.binary true
end
