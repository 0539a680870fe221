let clear a =
  (*@ requires forall i. 0 <= i < Array.length a -> a.(i) |-> _
      ensures forall i. 0 <= i < Array.length a -> a.(i) |-> 0 *)
  (*@ with r = fun _ x -> x = 0 *) Array.fill a 0 (Array.length a) 0

let clear_too_far a =
  (*@ requires forall i. 0 <= i < Array.length a -> a.(i) |-> _ *)
  (*@ with r = fun _ x -> x = 0 *) Array.fill a 1 (Array.length a) 0 (* error: precondition *)

let copy a =
  (*@ requires forall i. 0 <= i < Array.length a -> a.(i) |-> i
      ensures forall i. 0 <= i < Array.length a -> a.(i) |-> i ** result.(i) |-> i *)
  (*@ with q = 1, r = fun i x -> x = i *) Array.copy a

let copy_unowned (a : int array) =
  (*@ ensures true *)
  (*@ with q = 1, r = fun _ _ -> true *) Array.copy a (* error: precondition *)

let tail a =
  (*@ requires 0 < Array.length a ** (forall i. 0 <= i < Array.length a -> a.(i) |-> i)
      ensures forall i. 0 <= i < Array.length a - 1 -> result.(i) |-> i + 1 *)
  (*@ with q = 1, r = fun i x -> x = i *) Array.sub a 1 (Array.length a - 1)

let grow a =
  (*@ requires 0 < Array.length a ** (forall i. 0 <= i < Array.length a -> a.(i) |-> i)
      ensures forall i. 0 <= i < Array.length a -> result.(i + 2) |-> i *)
  let b = Array.make (Array.length a + 2) 0 in
  (*@ with q = 1, r = fun i x -> x = i *) Array.blit a 0 b 2 (Array.length a);
  b

let grow_too_little a =
  (*@ requires forall i. 0 <= i < Array.length a -> a.(i) |-> i *)
  let b = Array.make (Array.length a + 1) 0 in
  (*@ with q = 1, r = fun i x -> x = i *) Array.blit a 0 b 2 (Array.length a) (* error: precondition *)

let count a total =
  (*@ requires total |-> 0 ** (forall i. 0 <= i < Array.length a -> a.(i) |-> 2)
      ensures total |-> 2 * Array.length a *)
  (*@ with q = 1, e = (fun _ x -> x = 2), r = fun i -> total |-> 2 * i *)
  Array.iter (fun x -> total := !total + x) a

let miscount a total =
  (*@ requires total |-> 0 ** (forall i. 0 <= i < Array.length a -> a.(i) |-> 2) *)
  (*@ with q = 1, e = (fun _ x -> x = 2), r = fun i -> total |-> 2 * i *)
  Array.iter (fun _ -> incr total) a (* error: postcondition *)

let known () =
  (*@ ensures true *)
  let a = [| 3; 1; 2 |] in
  Array.blit a 0 a 1 2;
  assert (Array.to_list (Array.append (Array.copy a) [| 0 |]) = [ 3; 3; 1; 0 ]);
  Array.sort compare a;
  assert (Array.unsafe_get a 0 = 1)

let ties () =
  (*@ ensures true *)
  Array.sort (fun x y -> fst x - fst y) [| (1, 2); (1, 3) |] (* error: unsupported *)

let unchecked a = (*@ requires a.(0) |-> _ *) Array.unsafe_set a 1 0 (* error: bounds *)
