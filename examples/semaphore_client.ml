(* A client of the semaphore's interface. Two permits stand for two half shares of a cell, so whoever
   has one may read it, and whoever has both may write it. *)

(*@ invariant shared s = Semaphore.permits s _ *)

let () =
  let cell = ref 0 in
  let s = (*@ with p = (cell |->{1/2} ?n ** 0 <= n) *) Semaphore.make 2 in
  (*@ share shared s *)
  let read () =
    Semaphore.acquire s;
    assert (!cell >= 0);
    Semaphore.release s
  in
  let readers = List.init 2 (fun _ -> Domain.spawn read) in
  Semaphore.acquire s;
  Semaphore.acquire s;
  incr cell;
  Semaphore.release s;
  Semaphore.release s;
  List.iter Domain.join readers

(* There are as many permits as were made and released, and no more. *)

let () =
  let s = (*@ with p = true *) Semaphore.make 1 in
  assert (Semaphore.try_acquire s);
  assert (not (Semaphore.try_acquire s));
  Semaphore.release s;
  assert (Semaphore.try_acquire s)
