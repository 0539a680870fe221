(* A barrier on a mutex and a condition. The last party to arrive starts the next round.

   The phase of a party is [2 * r] before round [r], and [2 * r + 1] while it waits there. The mutex
   keeps what has been handed to each party until that party leaves. *)

type state = {
  mutable arrived : int;
  mutable round : int;
  (*@ field waiting : int Sets.t ghost_ref
      field phases : (int, int) ghost_map *)
}

type t = { parties : int; mutex : Mutex.t; next_round : Condition.t; state : state }

(*@ function count (s : int Sets.t) (n : int) : int =
      if n <= 0 then 0 else count s (n - 1) + (if Sets.mem (n - 1) s then 1 else 0)

    lemma count_empty n  ensures count Sets.empty n = 0
      proof if 0 < n then count_empty (n - 1)

    lemma count_add s i n
      requires 0 <= i ** not (Sets.mem i s)
      ensures count (Sets.add i s) n = count s n + (if i < n then 1 else 0)
      decreases n  proof if 0 < n then count_add s i (n - 1)

    lemma count_all s n
      requires 0 <= n
      ensures count s n <= n ** (count s n = n -> forall i. 0 <= i < n -> Sets.mem i s)
      decreases n  proof if 0 < n then count_all s (n - 1)

    predicate party b i r = b.state.phases.(i) |->{1/2} 2 * r

    predicate guarded s n (p : int -> int -> int -> prop) =
      s.round |-> ?r ** s.waiting |-> ?w ** s.arrived |-> count w n
      ** forall i. 0 <= i < n ->
           s.phases.(i) |->{1/2} ?c ** 2 * r - 1 <= c <= 2 * r + 1 ** Sets.mem i w = (2 * r < c)
           ** forall j. 0 <= j < n ->
                (if c < 2 * r then p (r - 1) j i) ** (if Sets.mem j w then p r j i)

    predicate barrier b n p = b.parties = n ** Mutex.guards b.mutex (guarded b.state n p) *)

let make parties =
  (*@ count_empty parties *)
  let state =
    { arrived = 0; round = 0 (*@ field waiting = ghost_ref Sets.empty  field phases = ghost_map 0 *) }
  in
  let mutex = (*@ with p = guarded state parties p *) Mutex.create () in
  { parties; mutex; next_round = Condition.create (); state }

let await b =
  let s = b.state in
  Mutex.lock b.mutex;
  (*@ s.phases.(i) <- 2 * r + 1;
      count_add !(s.waiting) i n; s.waiting := Sets.add i !(s.waiting) *)
  let round = s.round in
  s.arrived <- s.arrived + 1;
  if s.arrived = b.parties then begin
    (*@ count_all !(s.waiting) n; count_empty n; s.waiting := Sets.empty *)
    s.arrived <- 0;
    s.round <- round + 1;
    Condition.broadcast b.next_round
  end;
  while s.round = round do
    (*@ invariant Mutex.held b.mutex ** guarded s n p *)
    Condition.wait b.next_round b.mutex
  done;
  (*@ s.phases.(i) <- 2 * r + 2 *)
  Mutex.unlock b.mutex
