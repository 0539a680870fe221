(* Peterson's algorithm in the shape of Ridge's figure 1 ("Operational reasoning for concurrent Caml
   programs and weak memory models"), on atomics. It refines the abstract machine of his figure 3:
   the cells always hold the machine's fields, which only its transitions change.

   [inside] is there to be looked at: no domain finds another in the critical region. *)

(*@ type pc = NonCrit | SetTry | SetTurn | Test | Crit | Exit *)

(*@ machine m : peterson = { mutable turn : bool; mutable trys : bool -> bool; mutable pc : bool -> pc }

    (* Lemma 10.5.1. *)
    invariant forall i. m.trys.(i) <-> m.pc.(i) <> NonCrit && m.pc.(i) <> SetTry
    (* Lemma 10.5.2. *)
    invariant forall i. m.pc.(i) = Crit && (m.pc.(not i) = Test || m.pc.(not i) = Crit) -> m.turn = i

    init start = { turn = false; trys = (fun _ -> false); pc = (fun _ -> NonCrit) }

    transition want i  requires m.pc.(i) |-> NonCrit  ensures m.pc.(i) |-> SetTry

    transition set_try i
      requires m.pc.(i) |-> SetTry ** m.trys.(i) |-> _  ensures m.pc.(i) |-> SetTurn ** m.trys.(i) |-> true

    transition set_turn i
      requires m.pc.(i) |-> SetTurn ** m.turn |-> _  ensures m.pc.(i) |-> Test ** m.turn |-> not i

    transition enter i
      requires m.pc.(i) |-> Test ** m.turn |-> ?turn ** m.trys.(not i) |-> ?other ** (not other || turn = i)
      ensures m.pc.(i) |-> Crit ** m.turn |-> turn ** m.trys.(not i) |-> other

    transition leave i  requires m.pc.(i) |-> Crit  ensures m.pc.(i) |-> Exit

    transition reset_try i
      requires m.pc.(i) |-> Exit ** m.trys.(i) |-> _  ensures m.pc.(i) |-> NonCrit ** m.trys.(i) |-> false

    lemma mutual_exclusion  requires m.pc.(false) |->{?p} Crit ** m.pc.(true) |->{?q} Crit  ensures false *)

(*@ invariant refines m turn try_f try_t =
      turn |=> ?t ** m.turn |-> t
      ** try_f |=> ?f ** m.trys.(false) |-> f ** try_t |=> ?u ** m.trys.(true) |-> u

    invariant observed m inside =
      inside |=>{1/2} ?who ** match who with Some i -> m.pc.(i) |->{1/2} Crit | None -> inside |=>{1/2} _ *)

let () =
  (*@ let m = start *)
  let turn = Atomic.make false and inside = Atomic.make None in
  (*@ let flags = ghost_ref (turn, turn) *)
  let trys =
    let try_f = Atomic.make false and try_t = Atomic.make false in
    (*@ flags := (try_f, try_t) *)
    fun x -> if x then try_t else try_f
  in
  (*@ let try_f, try_t = !flags; share refines m turn try_f try_t; share observed m inside *)
  let rec loop id =
    (*@ requires m.pc.(id) |-> NonCrit  ensures false *)
    Atomic.set (trys id) true;
    (*@ want m id; set_try m id *)
    Atomic.set turn (not id);
    (*@ set_turn m id *)
    let rec test () =
      (*@ requires m.pc.(id) |-> Test  ensures m.pc.(id) |-> Crit *)
      if Atomic.get turn = id || not (Atomic.get (trys (not id))) then (*@ enter m id *) () else test ()
    in
    test ();
    (*@ open observed m inside; assert inside |=>{1/2} ?who; if who <> None then mutual_exclusion m *)
    assert (Atomic.exchange inside (Some id) = None);
    Atomic.set inside None;
    Atomic.set (trys id) false;
    (*@ leave m id; reset_try m id *)
    loop id
  in
  let run id = Domain.spawn (fun () -> (*@ requires m.pc.(id) |-> NonCrit *) loop id) in
  let first = run false and second = run true in
  Domain.join first;
  Domain.join second
