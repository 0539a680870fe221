(* Peterson's algorithm on Ridge's weak memory ("Operational reasoning for concurrent Caml programs and
   weak memory models", sections 6 and 7), as a state machine and a program that simulates it.

   A write joins a location's pending writes. A barrier drops them all, and keeps the last one of
   either thread. While one is pending, a read gives anything. [coin] makes those free choices. *)

type loc = Turn | Try of bool
type cell = { memory : bool; pending : (bool * bool) list }

(*@ type pc = NonCrit | Barrier of loc | SetTurn | Test | Crit *)

(*@ function last (i : bool) (writes : (bool * bool) list) : bool option =
      match writes with [] -> None | (j, x) :: older -> if i = j then Some x else last i older

    function write c i x = { c with pending = (i, x) :: c.pending }
    function reads c x = c.pending <> [] || c.memory = x

    function barrier c c' =
      c'.pending = []
      && if c.pending = [] then c'.memory = c.memory else exists i. last i c.pending = Some c'.memory *)

(*@ machine m : peterson = { mutable cells : loc -> cell; mutable pc : bool -> pc }

    (* Lemma 10.5.0: whose writes may be pending. *)
    invariant forall i. last (not i) m.cells.(Try i).pending = None
    invariant forall i. m.pc.(i) = Barrier (Try i) -> last i m.cells.(Try i).pending = Some true
    invariant forall i. last i m.cells.(Turn).pending = None
      || last i m.cells.(Turn).pending = Some (not i) && m.pc.(i) = Barrier Turn

    (* Lemma 10.5.1. *)
    invariant forall i. m.pc.(i) = NonCrit || m.pc.(i) = Barrier (Try i)
      || m.cells.(Try i) = { memory = true; pending = [] }

    (* Lemma 10.5.2. The other's write to [Turn] has reached memory, or its barrier will put it there. *)
    invariant forall i. m.pc.(i) = Crit -> match m.pc.(not i) with
      | Test | Crit -> m.cells.(Turn).memory = i
      | Barrier Turn -> m.cells.(Turn).memory = i || m.cells.(Turn).pending <> []
      | _ -> true

    init start = { cells = (fun _ -> { memory = false; pending = [] }); pc = (fun _ -> NonCrit) }

    transition set_try i
      requires m.pc.(i) |-> NonCrit ** m.cells.(Try i) |-> ?c
      ensures m.pc.(i) |-> Barrier (Try i) ** m.cells.(Try i) |-> write c i true

    transition flush_try i c'
      requires m.pc.(i) |-> Barrier (Try i) ** m.cells.(Try i) |-> ?c ** barrier c c'
      ensures m.pc.(i) |-> SetTurn ** m.cells.(Try i) |-> c'

    transition set_turn i
      requires m.pc.(i) |-> SetTurn ** m.cells.(Turn) |-> ?c
      ensures m.pc.(i) |-> Barrier Turn ** m.cells.(Turn) |-> write c i (not i)

    transition flush_turn i c'
      requires m.pc.(i) |-> Barrier Turn ** m.cells.(Turn) |-> ?c ** barrier c c'
      ensures m.pc.(i) |-> Test ** m.cells.(Turn) |-> c'

    transition enter i l
      requires m.pc.(i) |-> Test ** m.cells.(l) |-> ?c
      requires l = Try (not i) && reads c false || l = Turn && reads c i
      ensures m.pc.(i) |-> Crit ** m.cells.(l) |-> c

    transition leave i
      requires m.pc.(i) |-> Crit ** m.cells.(Try i) |-> ?c
      ensures m.pc.(i) |-> NonCrit ** m.cells.(Try i) |-> write c i false

    lemma mutual_exclusion  requires m.pc.(false) |->{?p} Crit ** m.pc.(true) |->{?q} Crit  ensures false *)

let rec last i writes =
  (*@ ensures result = last i writes *)
  match writes with [] -> None | (j, x) :: older -> if i = j then Some x else last i older

let rec write a i x =
  (*@ atomic requires a |=> ?c  atomic ensures a |=> write c i x *)
  let c = Atomic.get a in
  if Atomic.compare_and_set a c { c with pending = (i, x) :: c.pending } then (*@ commit *) ()
  else write a i x

let rec barrier a choice =
  (*@ atomic requires a |=> ?c  atomic ensures a |=> result ** barrier c result *)
  let c = Atomic.get a in
  let memory =
    match (last choice c.pending, last (not choice) c.pending) with
    | Some x, _ | _, Some x -> x
    | None, None -> c.memory
  in
  let flushed = { memory; pending = [] } in
  if Atomic.compare_and_set a c flushed then (*@ commit flushed *) flushed else barrier a choice

let read a choice = match Atomic.get a with { memory; pending = [] } -> memory | _ -> choice

type t = {
  turn : cell Atomic.t;
  try_f : cell Atomic.t;
  try_t : cell Atomic.t;
  coin : bool Atomic.t;
  inside : bool option Atomic.t;
  (*@ field m : peterson *)
}

let trys s i = if i then s.try_t else s.try_f

(*@ invariant simulates s =
      s.turn |=> ?c ** s.m.cells.(Turn) |-> c ** s.coin |=> _
      ** s.try_f |=> ?f ** s.m.cells.(Try false) |-> f ** s.try_t |=> ?t ** s.m.cells.(Try true) |-> t

    invariant observed s =
      s.inside |=>{1/2} ?who
      ** match who with Some i -> s.m.pc.(i) |->{1/2} Crit | None -> s.inside |=>{1/2} _ *)

let rec test s i =
  (*@ requires simulates s ** s.m.pc.(i) |-> Test  ensures s.m.pc.(i) |-> Crit *)
  let choice = Atomic.get s.coin in
  if not (read (trys s (not i)) choice) then (*@ enter s.m i (Try (not i)) *) ()
  else if read s.turn choice = i then (*@ enter s.m i Turn *) ()
  else test s i

let round s i =
  (*@ requires simulates s ** observed s ** s.m.pc.(i) |-> NonCrit  ensures s.m.pc.(i) |-> NonCrit *)
  write (trys s i) i true;
  (*@ set_try s.m i *)
  ignore (barrier (trys s i) (Atomic.get s.coin) (*@ flush_try s.m i result *));
  write s.turn i (not i);
  (*@ set_turn s.m i *)
  ignore (barrier s.turn (Atomic.get s.coin) (*@ flush_turn s.m i result *));
  test s i;
  (*@ open observed s; assert s.inside |=>{1/2} ?who; if who <> None then mutual_exclusion s.m *)
  assert (Atomic.exchange s.inside (Some i) = None);
  Atomic.set s.inside None;
  write (trys s i) i false
  (*@ leave s.m i *)

let () =
  let cell () = Atomic.make { memory = false; pending = [] } in
  (*@ let m = start *)
  let coin = Atomic.make false and inside = Atomic.make None in
  let turn = cell () and try_f = cell () and try_t = cell () in
  let s = { turn; try_f; try_t; coin; inside (*@ field m = m *) } in
  (*@ share simulates s; share observed s *)
  let run i = Domain.spawn (fun () -> (*@ requires m.pc.(i) |-> NonCrit *) round s i; round s i) in
  let first = run false and second = run true in
  Atomic.set coin true;
  Atomic.set coin false;
  Domain.join first;
  Domain.join second
