let read r =
  (*@ requires Borrow.active ?k ** Borrow.shared k (r |-> ?x)  ensures Borrow.active k ** result = x *)
  !r

let lends r =
  (*@ requires r |-> 1  ensures r |-> 2 *)
  (*@ let k = Borrow.start (r |-> 1) *)
  let a = read r in
  let b = read r in
  (*@ Borrow.finish k *)
  r := a + b

let writes_through r =
  (*@ requires Borrow.active ?k ** Borrow.shared k (r |-> _) *)
  r := 1 (* error: no-permission "allows only reads" *)

let reads_after_the_end r =
  (*@ requires r |-> 1 *)
  (*@ let k = Borrow.start (r |-> 1); Borrow.finish k; let g = ghost_ref 0; let j = Borrow.start (g |-> 0) *)
  ignore (Domain.spawn (fun () -> (*@ requires r |-> _ *) r := 2));
  !r (* error: no-permission "not active" *)

let child_takes_the_lifetime r =
  (*@ requires Borrow.active ?k ** Borrow.shared k (r |-> 1) *)
  ignore (Domain.spawn (fun () -> !r));
  !r (* error: no-permission "not active" *)

let stale_after_the_end r =
  (*@ requires r |-> 1 *)
  (*@ let k = Borrow.start (r |-> 1); Borrow.finish k *)
  r := 2;
  assert (!r = 1) (* error: assertion *)

let needs_the_view r =
  (*@ requires Borrow.active ?k ** Borrow.shared k (r |-> 1 at _) *)
  !r (* error: not-seen *)

let has_the_view r =
  (*@ requires Borrow.active ?k ** Borrow.shared k (r |-> 1 at ?v) ** seen v  ensures result = 1 *)
  !r

let atomic c =
  (*@ requires Borrow.active ?k ** Borrow.shared k (c |=> 1 carries ?v)  ensures result = 1 ** seen v *)
  Atomic.get c

let atomic_write c =
  (*@ requires Borrow.active ?k ** Borrow.shared k (c |=> 1) *)
  Atomic.set c 2 (* error: no-permission *)

let element a i =
  (*@ requires Borrow.active ?k ** 0 <= i < Array.length a
      requires Borrow.shared k (forall j. 0 <= j < Array.length a -> a.(j) |-> 2 * j)
      ensures result = 2 * i *)
  a.(i)

let beyond a i =
  (*@ requires Borrow.active ?k ** 0 <= i < Array.length a
      requires Borrow.shared k (forall j. 0 <= j < i -> a.(j) |-> 2 * j) *)
  a.(i) (* error: no-permission *)

(*@ predicate cells (rs : int ref list) = match rs with [] -> true | r :: rest -> r |-> 1 ** cells rest *)

let rec sum rs =
  (*@ requires Borrow.active ?k ** Borrow.shared k (cells rs)
      ensures Borrow.active k ** result = List.length rs *)
  match rs with
  | [] -> 0
  | r :: rest ->
      let x = !r in
      x + sum rest

let lends_a_list a b =
  (*@ requires a |-> 1 ** b |-> 1  ensures cells [ a; b ] ** result = 2 *)
  (*@ let k = Borrow.start (cells [ a; b ]) *)
  sum [ a; b ] (*@ Borrow.finish k *)
