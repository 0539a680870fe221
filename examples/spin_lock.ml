(* A spin lock (Cosmo, figures 11 and 12), for any resource [p] and any number of domains.

   While the lock is free, [p] holds at the view that the cell carries: that of the last domain to
   release it. This lock has no use for a token, so [locked] is just [true]. *)

type t = bool Atomic.t

(*@ invariant lock (l : t) (p : prop) = l |=> ?held carries ?v ** (if not held then p at v)
    predicate locked (l : t) = true *)

let make () =
  (*@ given p : prop  requires p  ensures lock result p *)
  Atomic.make false

let rec acquire l =
  (*@ requires lock l ?p  ensures p ** locked l *)
  if not (Atomic.compare_and_set l false true) then acquire l

let release l =
  (*@ requires lock l ?p ** p ** locked l *)
  Atomic.set l false

(* Three domains keep a counter even. *)

(*@ predicate even (r : int ref) = r |-> ?n ** n mod 2 = 0 *)

let add_two l r =
  (*@ requires lock l (even r) *)
  acquire l;
  assert (!r mod 2 = 0);
  incr r;
  incr r;
  release l

let () =
  let r = ref 0 in
  let l = (*@ with p = even r *) make () in
  let others = List.init 2 (fun _ -> Domain.spawn (fun () -> add_two l r)) in
  add_two l r;
  List.iter Domain.join others
