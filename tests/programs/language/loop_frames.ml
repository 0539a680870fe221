(* A loop needs no invariant for what it leaves alone. *)

let reads limit =
  (*@ requires limit |-> ?n ** 0 <= n  ensures limit |-> n ** result = n *)
  let r = ref 0 in
  while !r < !limit do
    (*@ invariant r |-> ?k ** k <= n *)
    incr r
  done;
  !r

let nested r s =
  (*@ requires r |-> 1 ** s |-> 2  ensures r |-> 1 ** s |-> 2 *)
  for _ = 1 to 3 do
    for _ = 1 to !r do assert (!r < !s) done
  done

let restores r = (*@ requires r |-> 1  ensures r |-> 1 *) for _ = 1 to 3 do incr r; decr r done

let later_round r =
  (*@ requires r |-> 0 *)
  for i = 1 to 3 do
    if i = 2 then r := 1 (* error: no-permission "what it leaves unchanged" *)
  done

let one_changes r s =
  (*@ requires r |-> 0 ** s |-> 0 *)
  for _ = 1 to 3 do
    assert (!s = 0);
    r := !s + 1 (* error: no-permission "`r`" *)
  done

let in_the_test r =
  (*@ requires r |-> 0  ensures r |-> 1 *)
  while incr r; !r < 0 do () done

let raises r =
  (*@ requires r |-> ?n  ensures r |-> n  raises Exit -> r |-> 0 *)
  for i = 1 to 3 do if !r = i then (r := 0; raise Exit) done

let stays_old (r : int ref) =
  (*@ requires r |-> 1 at bottom  ensures r |-> 1 at bottom *)
  for _ = 1 to 3 do ignore !r done

let rewritten r =
  (*@ requires r |-> 1 at bottom  ensures r |-> 1 at bottom *)
  for _ = 1 to 3 do r := 1 done (* error: postcondition *)

let peek (r : int ref) = (*@ requires r |-> ?x  ensures r |-> x ** result = x *) !r
let keep (r : int ref) = (*@ requires r |->{1/2} _ *) ignore r
let calls r = (*@ requires r |-> 1  ensures r |-> 1 *) for _ = 1 to 3 do assert (peek r = 1) done
let leaks r = (*@ requires r |-> 1 *) for _ = 1 to 3 do keep r done (* error: precondition *)

let never_seen r =
  (*@ requires r |-> 1 at ?v *)
  for _ = 1 to 3 do ignore (peek r) done (* error: precondition *)

let sums a n =
  (*@ requires 0 < n ** forall i. 0 <= i < n -> a.(i) |-> 2 * i
      ensures forall i. 0 <= i < n -> a.(i) |-> 2 * i *)
  for k = 1 to n - 1 do assert (a.(k) = a.(k - 1) + 2 && a.(0) = 0) done

let overwrites a n =
  (*@ requires forall i. 0 <= i < n -> a.(i) |-> 0  requires n = Array.length a *)
  for k = 0 to n - 1 do a.(k) <- k done (* error: no-permission *)

let first (a : int array) n =
  (*@ requires 0 < n ** forall i. 0 <= i < n -> a.(i) |-> i
      ensures result = 0 ** forall i. 0 <= i < n -> a.(i) |-> i *)
  a.(0)

let whole_array a n =
  (*@ requires 0 < n ** forall i. 0 <= i < n -> a.(i) |-> i
      ensures forall i. 0 <= i < n -> a.(i) |-> i *)
  for _ = 1 to 3 do assert (first a n = 0) done

(*@ predicate cells (rs : int ref list) = match rs with [] -> true | r :: rest -> r |-> _ ** cells rest *)

let rec clear rs =
  (*@ requires cells rs  ensures cells rs *)
  match rs with [] -> () | r :: rest -> r := 0; clear rest

let drop (rs : int ref list) = (*@ requires cells rs *) ignore rs
let predicate rs = (*@ requires cells rs  ensures cells rs *) for _ = 1 to 3 do clear rs done
let dropped rs = (*@ requires cells rs *) for _ = 1 to 3 do drop rs done (* error: precondition *)

let unfolded rs =
  (*@ requires cells rs  ensures cells rs *)
  for _ = 1 to 3 do match rs with [] -> () | r :: _ -> incr r done

let spins c = (*@ requires c |=> 0  ensures false *) while Atomic.get c = 0 do () done
let counts c = (*@ requires c |=> 0 *) for _ = 1 to 3 do Atomic.incr c done (* error: no-permission *)

let waits m c ready =
  (*@ requires Mutex.guards m (ready |-> _) *)
  Mutex.lock m;
  while not !ready do
    (*@ invariant ready |-> _ *)
    Condition.wait c m
  done;
  Mutex.unlock m

let unlocks_twice m =
  (*@ requires Mutex.guards m true ** Mutex.held m  ensures Mutex.held m *)
  for _ = 1 to 2 do Mutex.unlock m done (* error: precondition *)

let spawns r =
  (*@ requires r |-> 1  ensures r |-> 1 *)
  for _ = 1 to 3 do assert (Domain.join (Domain.spawn (fun () -> !r)) = 1) done

let never_joins (r : int ref) =
  (*@ requires r |-> 1  ensures r |-> 1 *)
  for _ = 1 to 3 do ignore (Domain.spawn (fun () -> !r)) done (* error: no-permission *)

let once f =
  (*@ requires (calls once f () ensures true) *)
  for _ = 1 to 2 do f () done (* error: precondition *)

(*@ function below (a : int) (b : int) : bool = a < b *)

(* An error that is found only once outlives the runs that are taken back. *)
let bad_order (r : int ref) =
  (*@ requires r |-> _ *)
  for _ = 1 to 2 do
    (*@ let g = ghost_ref 0; assert g |-> 0 by below *) (* error: law "reflexive" *)
    ignore r
  done
