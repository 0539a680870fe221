(* Paths join after each branch, or this would have 2^40 of them. *)

(*@ invariant any (a : bool Atomic.t) = a |=> _ *)

let count a r =
  (*@ requires any a ** r |-> 0  ensures r |-> ?n ** 0 <= n <= 40 *)
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r;
  if Atomic.get a then incr r
