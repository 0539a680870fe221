let hand_over () =
  (*@ ensures true *)
  let cell = ref 0 in
  let s = (*@ with p = (cell |-> 1) *) Semaphore.Binary.make false in
  let child = Domain.spawn (fun () -> (*@ requires cell |-> _ *) cell := 1; Semaphore.Binary.release s) in
  Semaphore.Binary.acquire s;
  assert (!cell = 1);
  Domain.join child

let releases_nothing s cell =
  (*@ requires Semaphore.Binary.guards s (cell |-> 1) *)
  Semaphore.Binary.release s (* error: precondition *)

let ignores_failure s cell =
  (*@ requires Semaphore.Binary.guards s (cell |-> 1) *)
  ignore (Semaphore.Binary.try_acquire s);
  !cell (* error: no-permission *)

(*@ predicate half (cell : int ref) = cell |->{1/2} 5 *)

let two_readers cell =
  (*@ requires cell |-> 5 *)
  let s = (*@ with p = half cell *) Semaphore.Counting.make 0 in
  Semaphore.Counting.release s;
  Semaphore.Counting.release s;
  Semaphore.Counting.acquire s;
  if Semaphore.Counting.try_acquire s then cell := 6

let permits n =
  (*@ given p : prop  requires 0 <= n ** (forall i. 0 <= i < n -> p)  ensures Semaphore.Counting.guards result p *)
  (*@ with p = p *) Semaphore.Counting.make n

let one_permit_short n =
  (*@ given p : prop  requires 0 <= n ** (forall i. 0 <= i < n -> p) *)
  (*@ with p = p *) Semaphore.Counting.make (n + 1) (* error: precondition *)
