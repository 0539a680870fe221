(* A spawned function with no contract takes what it uses, and its join gives that back. *)

let writes r s =
  (*@ requires r |-> 0 ** s |-> 0  ensures r |-> 1 ** s |-> 2 ** result = 1 *)
  let d = Domain.spawn (fun () -> incr r; !r) in
  s := 2;
  Domain.join d

let write_and_read r =
  (*@ requires r |-> 0 *)
  let d = Domain.spawn (fun () -> incr r) in
  ignore !r; (* error: no-permission "the domain `d` uses it" *)
  Domain.join d

let two_writers r =
  (*@ requires r |-> 0 *)
  let a = Domain.spawn (fun () -> r := 1) in
  let b = Domain.spawn (fun () -> r := 2) in (* error: no-permission "the domain `a` uses it" *)
  (a, b)

let readers r =
  (*@ requires r |-> 1  ensures r |-> 3 *)
  let a = Domain.spawn (fun () -> !r) and b = Domain.spawn (fun () -> !r) in
  let own = !r in
  r := own + Domain.join a + Domain.join b

let read_and_write r =
  (*@ requires r |-> 1 *)
  let d = Domain.spawn (fun () -> !r) in
  r := 2; (* error: no-permission "may race" *)
  Domain.join d

let reader_and_writer r =
  (*@ requires r |-> 1 *)
  let a = Domain.spawn (fun () -> !r) in
  (a, Domain.spawn (fun () -> r := 2)) (* error: no-permission "may race" *)

let one_joined r =
  (*@ requires r |-> 1 *)
  let a = Domain.spawn (fun () -> !r) in
  let _ = Domain.spawn (fun () -> !r) in
  r := Domain.join a (* error: no-permission *)

let old_value r =
  (*@ requires r |-> 0  ensures r |-> 0 *)
  Domain.join (Domain.spawn (fun () -> incr r)) (* error: postcondition *)

let aliases r s =
  (*@ requires r |-> 0 ** s = r *)
  let d = Domain.spawn (fun () -> incr s) in
  incr r; (* error: no-permission *)
  Domain.join d

let unseen (r : int ref) = (*@ requires r |-> 0 at ?v *) Domain.spawn (fun () -> !r) (* error: not-seen *)

let fails r =
  (*@ requires r |-> 0 *)
  Domain.spawn (fun () -> assert (!r = 1)) (* error: assertion *)

let grandchild r s =
  (*@ requires r |-> 0 ** s |-> 5  ensures r |-> 5 ** s |-> 5 *)
  let d = Domain.spawn (fun () -> Domain.join (Domain.spawn (fun () -> r := !s))) in
  assert (!s = 5);
  Domain.join d

let elements () =
  (*@ ensures result = 10 *)
  let a = Array.make 3 3 in
  let left = Domain.spawn (fun () -> a.(0) <- a.(2)) in
  let right = Domain.spawn (fun () -> a.(1) <- a.(2) + 1) in
  Domain.join left;
  Domain.join right;
  a.(0) + a.(1) + a.(2)

let same_element i j =
  (*@ requires 0 <= i < 3 ** 0 <= j < 3 *)
  let a = Array.make 3 0 in
  let d = Domain.spawn (fun () -> a.(i) <- 1) in
  a.(j) <- 2; (* error: no-permission *)
  Domain.join d

let fill a low high =
  (*@ requires forall i. low <= i < high -> a.(i) |-> _
      ensures forall i. low <= i < high -> a.(i) |-> 1 *)
  for k = low to high - 1 do
    (*@ invariant forall i. low <= i < k -> a.(i) |-> 1
        invariant forall i. k <= i < high -> a.(i) |-> _ *)
    a.(k) <- 1
  done

let halves a m n =
  (*@ requires 0 <= m <= n ** forall i. 0 <= i < n -> a.(i) |-> _
      ensures forall i. 0 <= i < n -> a.(i) |-> 1 *)
  let left = Domain.spawn (fun () -> fill a 0 m) in
  let right = Domain.spawn (fun () -> fill a m n) in
  Domain.join left;
  Domain.join right

let overlapping a m n =
  (*@ requires 0 <= m < n ** forall i. 0 <= i < n -> a.(i) |-> _ *)
  let left = Domain.spawn (fun () -> fill a 0 (m + 1)) in
  fill a m n; (* error: precondition *)
  Domain.join left

let scanners n =
  (*@ requires 0 < n *)
  let a = Array.make n 7 in
  let scan () = for i = 0 to n - 1 do assert (a.(i) = 7) done in
  let first = Domain.spawn scan in
  let second = Domain.spawn scan in
  scan ();
  Domain.join first;
  Domain.join second;
  a.(0) <- 8

let scanned n =
  (*@ requires 0 < n *)
  let a = Array.make n 7 in
  let d = Domain.spawn (fun () -> for i = 0 to n - 1 do ignore a.(i) done) in
  a.(0) <- 8; (* error: no-permission "may race" *)
  Domain.join d

(*@ predicate cells (rs : int ref list) = match rs with [] -> true | r :: rest -> r |-> _ ** cells rest *)

let rec clear rs =
  (*@ requires cells rs  ensures cells rs *)
  match rs with [] -> () | r :: rest -> r := 0; clear rest

let predicates xs ys =
  (*@ requires cells xs ** cells ys  ensures cells xs ** cells ys *)
  let d = Domain.spawn (fun () -> clear xs) in
  clear ys;
  Domain.join d

let third (r : int ref) = (*@ requires r |->{1/3} ?x  ensures r |->{1/3} x *) ignore !r

let thirds r =
  (*@ requires r |-> 0  ensures r |-> 0 *)
  let a = Domain.spawn (fun () -> third r) in
  let b = Domain.spawn (fun () -> third r) in
  third r;
  Domain.join a;
  Domain.join b

(*@ invariant sum (c : int Atomic.t) (mine : int ghost_ref) (theirs : int ghost_ref) =
      mine |->{1/2} ?a ** theirs |->{1/2} ?b ** c |=> a + b *)

let tokens () =
  (*@ ensures result = 2 *)
  let c = Atomic.make 0 in
  (*@ let mine = ghost_ref 0; let theirs = ghost_ref 0; share sum c mine theirs *)
  let other = Domain.spawn (fun () -> Atomic.incr c (*@ theirs := 1 *)) in
  Atomic.incr c;
  (*@ mine := 1 *)
  Domain.join other;
  Atomic.get c

let borrowed r s =
  (*@ given k  requires Borrow.active k ** Borrow.shared k (r |-> 1) ** s |-> 0
      ensures Borrow.active k ** result = 1 *)
  let d = Domain.spawn (fun () -> !r) in
  incr s;
  Domain.join d
