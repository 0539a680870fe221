(* A memo cell that domains read and write with no synchronisation at all.

   A read may see any write, old or new, so two domains may both compute the value. But every value
   ever written is [None] or the right one, so [get] is always right. *)

type 'a t = { compute : unit -> 'a; mutable memo : 'a option }

(*@ invariant memo (c : 'a t) (x : 'a) = c.memo |-> always (fun m -> m = None || m = Some x)
    predicate caches c x = memo c x ** (calls c.compute () ensures result = x) *)

let make compute =
  (*@ given x  requires (calls compute () ensures result = x)  ensures caches result x *)
  { compute; memo = None }

let get c =
  (*@ requires caches c ?x  ensures result = x *)
  match c.memo with
  | Some x -> x
  | None ->
      let x = c.compute () in
      c.memo <- Some x;
      x

let () =
  let c = (*@ with x = 42 *) make (fun () -> 6 * 7) in
  let other = Domain.spawn (fun () -> get c) in
  let mine = get c in
  assert (mine = 42 && Domain.join other = 42)
