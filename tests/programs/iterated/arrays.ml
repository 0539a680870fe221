(*@ predicate cells (a : int array) (lo : int) (hi : int) = forall i. lo <= i < hi -> a.(i) |-> _ *)

let split a n = (*@ requires cells a 0 n ** 0 <= n  ensures cells a 0 (n / 2) ** cells a (n / 2) n *) ()
let overlap a n = (*@ requires cells a 0 n ** 2 <= n  ensures cells a 0 2 ** cells a 1 n *) () (* error: postcondition *)
let glue a k n = (*@ requires cells a 0 k ** cells a k n  ensures cells a 0 n *) ()
let gap a k n = (*@ requires cells a 0 k ** cells a (k + 1) n  ensures cells a 0 n *) () (* error: postcondition *)
let extend a n = (*@ requires cells a 0 n ** a.(n) |-> 1  ensures cells a 0 (n + 1) *) ()
let one_cell_for_many a = (*@ requires a.(0) |-> 1  ensures forall i. 0 <= i < 2 -> a.(0) |-> 1 *) () (* error: postcondition *)
let one_cell_for_one a = (*@ requires a.(0) |-> 1  ensures forall i. 0 <= i < 1 -> a.(0) |-> 1 *) ()
let one_cell_for_any a n = (*@ requires a.(0) |-> 1  ensures forall i. 0 <= i < n -> a.(0) |-> 1 *) () (* error: postcondition *)
let frozen_for_any a n = (*@ requires a.(0) |->{_} 1  ensures forall i. 0 <= i < n -> a.(0) |->{_} 1 *) ()
let empty_range a = (*@ ensures cells a 3 3 *) ()
let empty_proves_nothing (r : int ref) = (*@ requires forall i. 0 <= i < 0 -> r |-> i ** false  ensures false *) () (* error: postcondition *)
let shifted a n = (*@ requires cells a 1 (n + 1)  ensures forall i. 0 <= i < n -> a.(i + 1) |-> _ *) ()
let mirrored a n = (*@ requires cells a 0 n  ensures forall i. 0 <= i < n -> a.(n - 1 - i) |-> _ *) ()
let halved_index a n = (*@ requires cells a 0 n  ensures forall i. 0 <= i < n -> a.(i / 2) |-> _ *) () (* error: postcondition *)

(* Shares at different indices may be of one cell. *)
let not_injective (a : int array) =
  (*@ requires forall i. 0 <= i < 2 -> a.(i / 2) |->{1/2} _  ensures false *)
  () (* error: postcondition *)

let swap a n i j =
  (*@ requires (forall k. 0 <= k < n -> a.(k) |-> ?x ** 0 < x) ** 0 <= i < n ** 0 <= j < n
      ensures forall k. 0 <= k < n -> a.(k) |-> ?x ** 0 < x *)
  let t = a.(i) in
  a.(i) <- a.(j);
  a.(j) <- t

let spoil a n i =
  (*@ requires (forall k. 0 <= k < n -> a.(k) |-> ?x ** 0 < x) ** 0 <= i < n
      ensures forall k. 0 <= k < n -> a.(k) |-> ?x ** 0 < x *)
  a.(i) <- a.(i) - 1 (* error: postcondition *)

let values_differ a = (*@ requires cells a 0 2 *) assert (a.(0) = a.(1)) (* error: assertion *)
let values_stay a i = (*@ requires cells a 0 2 ** 0 <= i < 2 *) assert (a.(i) = a.(0) || a.(i) = a.(1))

let sum a =
  (*@ requires forall i. 0 <= i < Array.length a -> a.(i) |->{1/2} 1
      ensures (forall i. 0 <= i < Array.length a -> a.(i) |->{1/2} 1) ** result = Array.length a *)
  let total = ref 0 in
  for k = 0 to Array.length a - 1 do
    (*@ invariant total |-> k ** (forall i. 0 <= i < Array.length a -> a.(i) |->{1/2} 1) *)
    total := !total + a.(k)
  done;
  !total

let lend_halves () =
  (*@ ensures result = 4 *)
  let a = Array.make 4 1 in
  let n = sum a in
  a.(3) <- n;
  a.(3)

let copy source target n =
  (*@ requires 0 <= n ** (forall i. 0 <= i < n -> source.(i) |-> i ** target.(i) |-> _)
      ensures forall i. 0 <= i < n -> source.(i) |-> i ** target.(i) |-> i *)
  for k = n - 1 downto 0 do
    (*@ invariant forall i. 0 <= i < n -> source.(i) |-> i
        invariant forall i. 0 <= i < n -> target.(i) |-> ?x ** (k < i -> x = i) *)
    target.(k) <- source.(k)
  done

let at_a_view a n =
  (*@ given v : view  requires cells a 0 n at v ** 0 < n *)
  a.(0) (* error: not-seen *)

let to_a_view a n = (*@ requires cells a 0 n  ensures exists v. cells a 0 n at v ** seen v *) ()
