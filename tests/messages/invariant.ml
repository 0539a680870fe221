(*@ invariant lock (l : bool Atomic.t) (p : prop) =
      l |=> ?held carries ?v ** (if not held then p at v) *)

let release l =
  (*@ requires lock l ?p *)
  Atomic.set l false
