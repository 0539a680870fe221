(* A ticket lock (Cosmo, figures 11, 13 and 14), for any resource [p] and any number of domains.

   The invariant has every ticket not yet issued. It also has either the ticket being served, which
   the holder has handed in, or else [p] and the right to write [served]. *)

type t = {
  served : int Atomic.t;
  next : int Atomic.t;
  (*@ field tickets : (int, unit) ghost_map *)
}

(*@ predicate ticket (l : t) (n : int) = l.tickets.(n) |-> ()
    predicate locked (l : t) = l.served |=>{1/2} _

    invariant lock (l : t) (p : prop) =
      l.served |=>{1/2} ?s carries ?v ** l.next |=> ?n
      ** (forall i. n <= i -> ticket l i)
      ** (ticket l s \/ locked l ** p at v) *)

let make () =
  { served = Atomic.make 0; next = Atomic.make 0 (*@ field tickets = ghost_map () *) }

let rec wait n l =
  (*@ requires lock l ?p ** ticket l n  ensures p ** locked l *)
  if Atomic.get l.served <> n then wait n l

let rec acquire l =
  let n = Atomic.get l.next in
  if Atomic.compare_and_set l.next n (n + 1) then wait n l else acquire l

let release l =
  Atomic.set l.served (Atomic.get l.served + 1)
