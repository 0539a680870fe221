(*@ function length (xs : 'a list) : int = match xs with [] -> 0 | _ :: rest -> 1 + length rest

    function rev (xs : 'a list) : 'a list =
      match xs with [] -> [] | x :: rest -> rev rest @ [ x ] *)

let rec length xs =
  (*@ ensures result = length xs ** 0 <= result *)
  match xs with [] -> 0 | _ :: rest -> 1 + length rest

let rec rev xs =
  (*@ ensures result = rev xs *)
  match xs with [] -> [] | x :: rest -> rev rest @ [ x ]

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
