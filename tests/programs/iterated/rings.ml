(* The cells of a ring, named by rank. Ranks that are one turn apart name one cell. *)

(*@ predicate window (a : int array) first stop =
      forall k. first <= k < stop -> a.(k mod Array.length a) |-> _ *)

let slide a k =
  (*@ requires 0 <= k ** 0 < Array.length a ** window a k (k + Array.length a)
      ensures window a (k + 1) (k + 1 + Array.length a) *)
  a.(k mod Array.length a) <- 0

let grow a k =
  (*@ requires 0 <= k ** 0 < Array.length a ** window a k (k + Array.length a)
      ensures window a k (k + 1 + Array.length a) *)
  a.(k mod Array.length a) <- 0 (* error: postcondition *)

let slide_too_far a k =
  (*@ requires 0 <= k ** 1 < Array.length a ** window a k (k + 1)
      ensures window a (k + 1) (k + 2) *)
  a.(k mod Array.length a) <- 0 (* error: postcondition *)

let in_bounds a k n =
  (*@ requires 0 < n ** 0 <= k ** forall i. 0 <= i -> a.(i mod n) |->{_} 0  ensures result = 0 *)
  a.(k mod n)

(*@ predicate masked (a : int array) mask first stop =
      forall k. first <= k < stop -> a.(k land mask) |-> _ *)

let slide_masked a k n =
  (*@ requires 0 <= k ** 0 < n ** n land (n - 1) = 0 ** masked a (n - 1) k (k + n)
      ensures masked a (n - 1) (k + 1) (k + 1 + n) *)
  a.(k land (n - 1)) <- 0

let slide_with_any_mask a k n =
  (*@ requires 0 <= k ** 0 < n ** masked a (n - 1) k (k + n)
      ensures masked a (n - 1) (k + 1) (k + 1 + n) *)
  a.(k land (n - 1)) <- 0 (* error: postcondition *)
