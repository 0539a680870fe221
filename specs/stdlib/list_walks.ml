include List

(* A call that supplies no predicate runs the body, which a proof can follow on a known list. *)

let rec iter f xs =
  (*@ given r : 'a list -> prop
      requires r xs ** (calls f ?x given rest requires r (x :: rest) ensures r rest)
      ensures r [] *)
  match xs with
  | [] -> ()
  | x :: rest ->
      (f x : unit);
      (*@ with r = r *) iter f rest

let rec fold_left f total xs =
  (*@ given r : 'total -> 'a list -> prop
      requires r total xs
      requires (calls f ?before ?x given rest requires r before (x :: rest) ensures r result rest)
      ensures r result [] *)
  match xs with [] -> total | x :: rest -> (*@ with r = r *) fold_left f (f total x) rest

(*@ predicate for_each (p : 'a -> prop) (xs : 'a list) =
      match xs with [] -> true | x :: rest -> p x ** for_each p rest

    predicate for_each2 (r : 'a -> 'b -> prop) (xs : 'a list) (ys : 'b list) =
      match xs with
      | [] -> ys = []
      | x :: xs -> (match ys with [] -> false | y :: ys -> r x y ** for_each2 r xs ys) *)

let rec map f xs =
  (*@ given (p : 'a -> prop) (r : 'a -> 'b -> prop)
      requires for_each p xs ** (calls f ?x requires p x ensures r x result)
      ensures for_each2 r xs result ** length result = length xs *)
  match xs with
  | [] -> []
  | x :: rest ->
      let y = f x in
      let ys = (*@ with p = p, r = r *) map f rest in
      y :: ys

let iteri f xs = ignore (fold_left (fun i x -> let () = f i x in i + 1) 0 xs)

let init n f =
  let rec from i = if i >= n then [] else let x = f i in x :: from (i + 1) in
  if n < 0 then invalid_arg "List.init" else from 0

let rec for_all p = function [] -> true | x :: rest -> p x && for_all p rest
let rec exists p = function [] -> false | x :: rest -> p x || exists p rest
let mem x xs = exists (fun y -> y == x || y = x) xs

let rec filter p = function
  | [] -> []
  | x :: rest -> if p x then x :: filter p rest else filter p rest

let rec fold_right f xs last = match xs with [] -> last | x :: rest -> f x (fold_right f rest last)
let concat lists = fold_right append lists []
let rec find p = function [] -> raise Not_found | x :: rest -> if p x then x else find p rest

let mapi f xs =
  let rec from i = function [] -> [] | x :: rest -> let y = f i x in y :: from (i + 1) rest in
  from 0 xs
