(* A [raises] clause speaks of the atomic precondition as it was at the latest look. *)

exception Empty

let rec take c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n - 1 ** n <> 0  raises Empty -> n = 0 *)
  let n = Atomic.get c in
  if n = 0 then raise Empty;
  if Atomic.compare_and_set c n (n - 1) then (*@ commit *) () else take c

let raises_wrongly c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n  raises Empty -> n = 0 *)
  if Atomic.get c <= 0 then raise Empty (* error: exception *)

let raises_without_looking c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n  raises Empty -> n = 0 *)
  raise Empty (* error: exception *)

let looks_again c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n  raises Empty -> n = 0 *)
  let first = Atomic.get c in
  ignore (Atomic.get c);
  if first = 0 then raise Empty (* error: exception *)

let writes_and_raises c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n  raises Empty -> true *)
  Atomic.set c 0; (* error: atomicity *)
  raise Empty

(* A caller that owns the precondition. *)

let owner c =
  (*@ requires c |=> ?n  ensures c |=> n - 1  raises Empty -> c |=> 0 *)
  take c

let never_raises c = (*@ requires c |=> 1 *) take c
let may_raise c = (*@ requires c |=> _ *) take c (* error: exception *)

(* A caller that opens an invariant learns what its own resources say at that instant. *)

(*@ invariant at_least (c : int Atomic.t) (mine : int ghost_ref) =
      c |=> ?n ** mine |->{1/2} ?k ** 0 <= k <= n *)

let has_a_claim c =
  (*@ given mine : int ghost_ref  requires at_least c mine ** mine |->{1/2} 1 *)
  take c (*@ mine := 0 *)

let has_no_claim c =
  (*@ given mine : int ghost_ref  requires at_least c mine ** mine |->{1/2} 0 *)
  take c (* error: exception *)

let keeps_its_resources c =
  (*@ given mine : int ghost_ref
      requires at_least c mine ** mine |->{1/2} 0  raises Empty -> mine |->{1/2} 0 *)
  take c

(* The instant is past by the time that the handler runs. *)

let still_empty c =
  (*@ given mine : int ghost_ref  requires at_least c mine ** mine |->{1/2} 0 *)
  try take c with Empty -> assert (Atomic.get c = 0) (* error: assertion *)

let passes_it_on c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n - 1  raises Not_found -> n = 0 *)
  match take c with () -> (*@ commit *) () | exception Empty -> raise Not_found

let commits_too_late c =
  (*@ atomic requires c |=> ?n  atomic ensures if result then c |=> n - 1 else c |=> 0 ** n = 0 *)
  match take c with
  | () -> (*@ commit true *) true
  | exception Empty -> (*@ commit false *) false (* error: postcondition *)
