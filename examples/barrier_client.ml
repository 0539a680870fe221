(* A client of the barrier's interface, for any number of rounds. Each of two parties writes its own
   cell, waits, reads the other's, and waits again before it writes anew. *)

(* In an even round a party lends the other half of its cell, and in an odd round it gives that back. *)
(*@ predicate lent (cells : int array) r i j =
      if i <> j then if r mod 2 = 0 then cells.(i) |->{1/2} r / 2 else cells.(j) |->{1/2} _ *)

let play b cells me rounds =
  (*@ requires Barrier.barrier b 2 (lent cells) ** 0 <= me < 2
      requires Barrier.party b me 0 ** cells.(me) |-> _ *)
  for k = 0 to rounds - 1 do
    (*@ invariant Barrier.party b me (2 * k) ** cells.(me) |-> _ *)
    cells.(me) <- k;
    Barrier.await b;
    assert (cells.(1 - me) = k);
    Barrier.await b
  done

let () =
  let cells = Array.make 2 (-1) in
  let b = (*@ with p = lent cells *) Barrier.make 2 in
  let other =
    Domain.spawn (fun () -> (*@ requires Barrier.party b 1 0 ** cells.(1) |-> _ *) play b cells 1 2)
  in
  play b cells 0 2;
  Domain.join other
