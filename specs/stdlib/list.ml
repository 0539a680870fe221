type 'a t = 'a list

(*@ function length (xs : 'a list) : int = list_length xs
    function nth_opt (xs : 'a list) (i : int) : 'a option = list_nth_opt xs i

    function rev (xs : 'a list) : 'a list =
      match xs with [] -> [] | x :: rest -> rev rest @ [ x ]
    ensures length result = length xs *)

(*@ lemma append_assoc (xs : 'a list) ys zs ensures (xs @ ys) @ zs = xs @ (ys @ zs)
      proof match xs with [] -> () | _ :: rest -> append_assoc rest ys zs *)

(*@ lemma rev_of_append (xs : 'a list) ys ensures rev (xs @ ys) = rev ys @ rev xs
      proof match xs with
        | [] -> ()
        | x :: rest -> rev_of_append rest ys; append_assoc (rev ys) (rev rest) [ x ] *)

(*@ lemma rev_rev (xs : 'a list) ensures rev (rev xs) = xs
      proof match xs with [] -> () | x :: rest -> rev_rev rest; rev_of_append (rev rest) [ x ] *)

let rec length xs =
  (*@ ensures result = length xs ** 0 <= result *)
  match xs with [] -> 0 | _ :: rest -> 1 + length rest

let rec rev xs =
  (*@ ensures result = rev xs *)
  match xs with [] -> [] | x :: rest -> rev rest @ [ x ]

let rec nth_opt xs i =
  (*@ requires 0 <= i  ensures result = nth_opt xs i *)
  match xs with [] -> None | x :: rest -> if i = 0 then Some x else nth_opt rest (i - 1)

let hd = function x :: _ -> x | [] -> failwith "hd"
let tl = function _ :: rest -> rest | [] -> failwith "tl"

let rec iter f = function
  | [] -> ()
  | x :: rest ->
      f x;
      iter f rest

let rec map f = function
  | [] -> []
  | x :: rest ->
      let y = f x in
      y :: map f rest

let rec fold_left f total = function [] -> total | x :: rest -> fold_left f (f total x) rest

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

let rev_append front back = fold_left (fun rest x -> x :: rest) back front
let append front back = front @ back
let rec fold_right f xs last = match xs with [] -> last | x :: rest -> f x (fold_right f rest last)
let concat lists = fold_right append lists []
let rec find p = function [] -> raise Not_found | x :: rest -> if p x then x else find p rest

let mapi f xs =
  let rec from i = function [] -> [] | x :: rest -> let y = f i x in y :: from (i + 1) rest in
  from 0 xs
