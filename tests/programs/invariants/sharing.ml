(*@ invariant positive (a : int Atomic.t) = a |=> ?n ** 0 < n *)

let unasked () = (*@ ensures positive result *) Atomic.make 1
let unasked_false () = (*@ ensures positive result *) Atomic.make 0 (* error: postcondition "needed to share" *)
let asked a = (*@ requires a |=> 1  ensures positive a *) (*@ share positive a *) ()
let asked_false a = (*@ requires a |=> 0 *) (*@ share positive a *) () (* error: invariant *)
let body_is_gone a = (*@ requires a |=> 1  ensures a |=> 1 *) (*@ share positive a *) () (* error: postcondition *)
let assert_shares_nothing a = (*@ requires a |=> 1  ensures a |=> 1 *) (*@ assert positive a *) ()

(*@ invariant again (a : int Atomic.t) = a |=> _ *)

let open_body_cannot_move a =
  (*@ requires positive a *)
  ignore (Atomic.get a) (*@ share again a *) (* error: invariant *)

(*@ invariant outer (a : int Atomic.t Atomic.t) = a |=> ?inner ** positive inner *)

let nested a = (*@ requires outer a  ensures 0 < result *) Atomic.get (Atomic.get a)
let replace a = (*@ requires outer a *) Atomic.set a (Atomic.make 1)
let replace_false a = (*@ requires outer a *) Atomic.set a (Atomic.make 0) (* error: invariant *)

(*@ invariant lock (l : bool Atomic.t) (p : prop) = l |=> ?held carries ?v ** (if not held then p at v) *)

let same_prop l = (*@ given p : prop  requires lock l p  ensures lock l p *) ()
let other_prop l = (*@ given p q : prop  requires lock l p  ensures lock l q *) () (* error: postcondition *)
let written_out l (r : int ref) = (*@ requires lock l (r |-> _)  ensures lock l (r |-> _) *) ()
let written_otherwise l r = (*@ requires lock l (r |-> _)  ensures lock l (r |-> 1) *) () (* error: postcondition *)

(* The paper's own form of the spin lock's invariant. *)
(*@ invariant spin (l : bool Atomic.t) (p : prop) = (exists v. l |=> false carries v ** p at v) \/ l |=> true *)

let try_acquire l = (*@ requires spin l ?p  ensures if result then p *) Atomic.compare_and_set l false true
let always_acquire l = (*@ requires spin l ?p  ensures p *) Atomic.compare_and_set l false true (* error: postcondition *)
let release l = (*@ requires spin l ?p ** p *) Atomic.set l false
let release_nothing l = (*@ requires spin l ?p *) Atomic.set l false (* error: invariant "no side" *)
