(*@ function sum (xs : int list) : int = match xs with [] -> 0 | x :: rest -> x + sum rest *)

let add_all total xs =
  (*@ requires total |-> ?n  ensures total |-> n + sum xs *)
  (*@ with r = fun rest -> total |-> n + sum xs - sum rest *)
  List.iter (fun x -> total := !total + x) xs

let subtract_all total xs =
  (*@ requires total |-> ?n  ensures total |-> n + sum xs *)
  (*@ with r = fun rest -> total |-> n + sum xs - sum rest *)
  List.iter (fun x -> total := !total - x) xs (* error: postcondition *)

let total xs =
  (*@ ensures result = sum xs *)
  (*@ with r = fun t rest -> t + sum rest = sum xs *) List.fold_left ( + ) 0 xs

let total_from_one xs =
  (*@ ensures result = sum xs *)
  (*@ with r = fun t rest -> t + sum rest = sum xs *) List.fold_left ( + ) 1 xs (* error: precondition *)

(*@ predicate positive (x : int) = 0 < x
    predicate above (x : int) (y : int) = x < y *)

let doubled xs =
  (*@ requires List.for_each positive xs
      ensures List.for_each2 above xs result ** List.length result = List.length xs *)
  (*@ with p = positive, r = above *) List.map (fun x -> 2 * x) xs

let halved xs =
  (*@ requires List.for_each positive xs *)
  (*@ with p = positive, r = above *) List.map (fun x -> x / 2) xs (* error: postcondition *)

let onto xs ys =
  (*@ ensures result = List.rev xs @ ys *)
  (*@ with r = fun zs -> zs = List.rev xs @ ys *) List.rev_append xs ys

let not_reversed xs ys =
  (*@ ensures true *)
  (*@ with r = fun zs -> zs = xs @ ys *) List.rev_append xs ys (* error: precondition *)

let within (xs : int list) i = (*@ requires 0 <= i < List.length xs *) List.nth xs i
let beyond (xs : int list) i = (*@ requires 0 <= i <= List.length xs *) List.nth xs i (* error: exception *)

let known () =
  (*@ ensures true *)
  List.iter (fun f -> f ()) (List.rev_append [ ignore; ignore ] [ ignore ]);
  assert (List.hd (List.rev_append (List.init 20 succ) []) = 20);
  assert (List.sort compare [ 3; 1; 2 ] = [ 1; 2; 3 ]);
  assert (List.assoc 2 (List.combine [ 1; 2 ] [ 3; 4 ]) = 4);
  assert (List.of_seq (Seq.take 2 (Seq.map succ (Seq.ints 0))) = [ 1; 2 ])

let counts_comparisons calls =
  (*@ requires calls |-> 0 *)
  List.sort (fun x y -> incr calls; x - y) [ 2; 1 ] (* error: no-permission *)
