(* Two domains keep a counter even. This is proved once, for any lock for two participants, and run
   with Peterson's and with Dekker's. *)

(*@ predicate even (r : int ref) = r |-> ?n ** n mod 2 = 0 *)

module Make (L : Pair_lock.S) = struct
  let add_four l r =
    (*@ requires L.canLock l (even r) *)
    for _ = 1 to 2 do
      (*@ invariant L.canLock l (even r) *)
      L.acquire l;
      assert (!r mod 2 = 0);
      incr r;
      incr r;
      L.release l
    done

  let run () =
    (*@ ensures true *)
    let r = ref 0 in
    let l0, l1 = (*@ with p = even r *) L.make () in
    let other = Domain.spawn (fun () -> (*@ requires L.canLock l1 (even r) *) add_four l1 r) in
    add_four l0 r;
    Domain.join other
end

module With_peterson = Make (Peterson)
module With_dekker = Make (Dekker)

let () =
  With_peterson.run ();
  With_dekker.run ()
