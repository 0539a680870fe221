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
  (*@ given p : prop  requires p  ensures lock result p *)
  { served = Atomic.make 0; next = Atomic.make 0 (*@ field tickets = ghost_map () *) }

let rec wait n l =
  (*@ requires lock l ?p ** ticket l n  ensures p ** locked l *)
  if Atomic.get l.served <> n then wait n l

let rec acquire l =
  (*@ requires lock l ?p  ensures p ** locked l *)
  let n = Atomic.get l.next in
  if Atomic.compare_and_set l.next n (n + 1) then wait n l else acquire l

let release l =
  (*@ requires lock l ?p ** p ** locked l *)
  Atomic.set l.served (Atomic.get l.served + 1)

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
