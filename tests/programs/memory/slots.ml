(* [Obj.slot] owns a cell and says nothing of its contents, which may be a filler. *)

type 'a stack = { items : 'a array; mutable size : int }

(*@ predicate stack (s : 'a stack) (n : int) =
      s.size |-> n ** 0 <= n <= Array.length s.items
      ** (forall i. 0 <= i < n -> s.items.(i) |-> _)
      ** (forall i. n <= i < Array.length s.items -> Obj.slot (s.items.(i) |-> _)) *)

let create n =
  (*@ requires 0 <= n  ensures stack result 0 ** Array.length result.items = n *)
  { items = Array.make n (Obj.magic ()); size = 0 }

let push s x =
  (*@ requires stack s ?n ** n < Array.length s.items  ensures stack s (n + 1) *)
  s.items.(s.size) <- x;
  s.size <- s.size + 1

let pop s =
  (*@ requires stack s ?n ** 0 < n  ensures stack s (n - 1) *)
  s.size <- s.size - 1;
  let x = s.items.(s.size) in
  s.items.(s.size) <- Obj.magic ();
  x

let forget s = (*@ requires stack s _  ensures stack s 0 *) s.size <- 0

let above s =
  (*@ requires stack s ?n ** n < Array.length s.items *)
  s.items.(s.size) (* error: no-permission "filler" *)

let skips s =
  (*@ requires stack s ?n ** n < Array.length s.items  ensures stack s (n + 1) *)
  s.size <- s.size + 1 (* error: postcondition "filler" *)

let clear r = (*@ requires Obj.slot (r |-> _)  ensures Obj.slot (r |-> _) *) r := Obj.magic ()
let weakened r = (*@ requires r |-> 1 *) clear r; !r (* error: no-permission "filler" *)
let half (r : int ref) = (*@ requires r |->{1/2} 1 *) clear r (* error: precondition *)
let stale (r : int ref) = (*@ requires r |-> 1 at ?v *) clear r (* error: precondition *)
let unseen r = (*@ requires Obj.slot (r |-> _) at ?v *) r := 1 (* error: not-seen *)
let says_nothing r = (*@ requires Obj.slot (r |-> 1)  ensures r |-> 1 *) ignore r (* error: postcondition *)

let twice (r : int ref) =
  (*@ requires r |-> _  ensures Obj.slot (r |-> _) ** Obj.slot (r |-> _) *)
  ignore r (* error: postcondition *)

let in_a_loop r =
  (*@ requires Obj.slot (r |-> _)  ensures Obj.slot (r |-> _) *)
  for i = 1 to 3 do
    r := i;
    assert (!r = i);
    clear r
  done

let borrowed (r : int ref) =
  (*@ requires Obj.slot (r |-> _) *)
  (*@ let k = Borrow.start (Obj.slot (r |-> _)) *)
  !r (* error: no-permission *)
