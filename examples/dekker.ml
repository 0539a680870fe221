(* Dekker's lock for two participants (Mével, Jourdan and Pottier, "Towards a separation logic for
   Multicore OCaml", 2019), for any resource [p], with the specification of Cosmo's figure 15.

   Each participant is inside or not, and its flag carries the view that it had when it last released
   the lock. While nobody is inside, [p] holds at the join of the two views. [turn] matters only for
   progress, so the invariant says nothing of its value. *)

type t = {
  turn : int Atomic.t;
  me : int;
  mine : bool Atomic.t;
  other : bool Atomic.t;
  (*@ field state : (int, bool * view) ghost_map *)
}

(*@ predicate side flag (state : (_, _) ghost_map) i inside v =
      state.(i) |->{1/2} (inside, v) ** flag |=>{1/2} ?up carries v ** (inside -> up)

    invariant dekker turn flag0 flag1 state (p : prop) =
      turn |=> _ ** side flag0 state 0 ?c0 ?v0 ** side flag1 state 1 ?c1 ?v1
      ** (if not c0 && not c1 then p at join v0 v1)

    predicate participant l (p : prop) inside up =
      l.state.(l.me) |->{1/2} (inside, ?v) ** seen v ** l.mine |=>{1/2} up
      ** (if l.me = 0 then dekker l.turn l.mine l.other l.state p
          else l.me = 1 ** dekker l.turn l.other l.mine l.state p)

    predicate canLock l (p : prop) = participant l p false false
    predicate locked l (p : prop) = participant l p true true *)

let make () =
  (*@ let state = ghost_map (false, current_view ()) *)
  let turn = Atomic.make 0 and flag0 = Atomic.make false and flag1 = Atomic.make false in
  ( { turn; me = 0; mine = flag0; other = flag1 (*@ field state = state *) },
    { turn; me = 1; mine = flag1; other = flag0 (*@ field state = state *) } )

let acquire l =
  Atomic.set l.mine true;
  while Atomic.get l.other do
    (*@ invariant participant l p false true *)
    if Atomic.get l.turn <> l.me then begin
      Atomic.set l.mine false;
      while Atomic.get l.turn <> l.me do
        Domain.cpu_relax ()
      done;
      Atomic.set l.mine true
    end
  done
  (*@ l.state.(l.me) <- (true, snd l.state.(l.me)) *)

let release l =
  Atomic.set l.turn (1 - l.me);
  Atomic.set l.mine false
  (*@ l.state.(l.me) <- (false, current_view ()) *)
