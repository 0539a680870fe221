(* A client of the ring's interface. The producer sends [n] cells, and the consumer finds that the [k]th
   to arrive is the [k]th that was sent, with what was written in it. *)

open Spsc_queue

(*@ predicate filled (item : int * int ref) = snd item |-> fst item

    invariant in_order (q : (int * int ref) t) (sent : int ghost_ref) (taken : int ghost_ref) =
      is_queue q ?xs ** sent |->{1/2} ?s ** taken |->{1/2} ?t ** List.length xs = s - t
      ** forall k. t <= k < s ->
           match List.nth_opt xs (k - t) with Some (i, _) -> i = k | None -> false *)

let rec send q k r =
  (*@ given sent taken : int ghost_ref
      requires producer q filled ** in_order q sent taken ** sent |->{1/2} k ** r |-> k
      ensures producer q filled ** sent |->{1/2} k + 1 *)
  match push_exn q (k, r) with () -> (*@ incr sent *) () | exception Full -> send q k r

let rec receive q =
  (*@ given sent taken : int ghost_ref
      requires consumer q filled ** in_order q sent taken ** taken |->{1/2} ?k
      ensures consumer q filled ** taken |->{1/2} k + 1 ** result |-> k *)
  match pop_exn q with _, r -> (*@ incr taken *) r | exception Empty -> receive q

let transfer n =
  (*@ requires 0 <= n *)
  let q = (*@ with p = filled *) create 2 in
  (*@ let sent = ghost_ref 0; let taken = ghost_ref 0; share in_order q sent taken *)
  let produce () =
    (*@ requires producer q filled ** sent |->{1/2} 0 *)
    for k = 0 to n - 1 do
      (*@ invariant producer q filled ** sent |->{1/2} k *)
      let r = ref (-1) in
      r := k;
      send q k r
    done
  in
  let producer = Domain.spawn produce in
  for k = 0 to n - 1 do
    (*@ invariant consumer q filled ** taken |->{1/2} k *)
    assert (!(receive q) = k)
  done;
  Domain.join producer

let () = transfer 3

(* [Full] is raised exactly when the ring is full, and [Empty] when it is empty. *)

let () =
  let q = (*@ with p = fun _ -> true *) create 2 in
  push_exn q 1;
  push_exn q 2;
  (match push_exn q 3 with () -> assert false | exception Full -> ());
  assert (pop_exn q = 1);
  assert (pop_exn q = 2);
  match pop_exn q with _ -> assert false | exception Empty -> ()
