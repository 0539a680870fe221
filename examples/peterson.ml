(* Peterson's lock for two participants (Cosmo, figures 15 to 18), for any resource [p].

   Each participant has a phase, and the view that it had when it last released the lock. Its flag
   carries that view. While nobody is inside, [p] holds at the join of the two views. One who enters
   has seen its own, and acquires the other's from the flag or, if it waited its turn, from [turn]. *)

type phase = Outside | Announced | Waiting | Inside

type t = {
  turn : int Atomic.t;
  me : int;
  mine : bool Atomic.t;
  other : bool Atomic.t;
  (*@ field state : (int, phase * view) ghost_map *)
}

(*@ predicate side flag (state : (_, _) ghost_map) i s v =
      state.(i) |->{1/2} (s, v) ** flag |=> ?up carries v ** (s = Outside || up)

    invariant peterson turn flag0 flag1 state (p : prop) =
      turn |=> ?t carries ?v ** 0 <= t <= 1
      ** side flag0 state 0 ?s0 ?v0 ** side flag1 state 1 ?s1 ?v1
      ** (t = 0 && s0 = Waiting -> s1 = Waiting && v1 <= v)
      ** (t = 1 && s1 = Waiting -> s0 = Waiting && v0 <= v)
      ** (if s0 <> Inside && s1 <> Inside then p at join v0 v1)

    predicate in_phase l (p : prop) s v =
      l.state.(l.me) |->{1/2} (s, v) ** seen v
      ** (if l.me = 0 then peterson l.turn l.mine l.other l.state p
          else l.me = 1 ** peterson l.turn l.other l.mine l.state p)

    predicate canLock l (p : prop) = in_phase l p Outside _
    predicate locked l (p : prop) = in_phase l p Inside _ *)

let make () =
  (*@ let state = ghost_map (Outside, current_view ()) *)
  let turn = Atomic.make 0 and flag0 = Atomic.make false and flag1 = Atomic.make false in
  ( { turn; me = 0; mine = flag0; other = flag1 (*@ field state = state *) },
    { turn; me = 1; mine = flag1; other = flag0 (*@ field state = state *) } )

let rec wait l =
  (*@ requires in_phase l ?p Waiting ?v  ensures p ** locked l p *)
  if Atomic.get l.other && Atomic.get l.turn = 1 - l.me then wait l
  else (*@ l.state.(l.me) <- (Inside, v) *) ()

let acquire l =
  (*@ let _, v = l.state.(l.me) *)
  Atomic.set l.mine true;
  (*@ l.state.(l.me) <- (Announced, v) *)
  Atomic.set l.turn (1 - l.me);
  (*@ l.state.(l.me) <- (Waiting, v) *)
  wait l

let release l =
  Atomic.set l.mine false
  (*@ l.state.(l.me) <- (Outside, current_view ()) *)
