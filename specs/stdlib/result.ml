type ('a, 'e) t = ('a, 'e) result = Ok of 'a | Error of 'e

let ok x = Ok x
let error e = Error e
let is_ok = function Ok _ -> true | Error _ -> false
let is_error r = not (is_ok r)
let get_ok = function Ok x -> x | Error _ -> invalid_arg "result is Error _"
let get_ok' = function Ok x -> x | Error message -> invalid_arg message
let get_error = function Ok _ -> invalid_arg "result is Ok _" | Error e -> e
let error_to_failure = function Ok x -> x | Error message -> failwith message
let bind r f = match r with Ok x -> f x | Error e -> Error e
let join r = bind r (fun inner -> inner)
let map f r = bind r (fun x -> Ok (f x))
let map_error f = function Ok x -> Ok x | Error e -> Error (f e)
let product a b = bind a (fun x -> map (fun y -> (x, y)) b)
let retract = function Ok x | Error x -> x
let iter f = function Ok x -> f x | Error _ -> ()
let iter_error f = function Ok _ -> () | Error e -> f e
let to_option = function Ok x -> Some x | Error _ -> None
let to_list = function Ok x -> [ x ] | Error _ -> []
let to_seq = function Ok x -> Seq.return x | Error _ -> Seq.empty
let value r ~default = match r with Ok x -> x | Error _ -> default
let fold ~ok ~error r = match r with Ok x -> ok x | Error e -> error e

let compare ~ok ~error a b =
  match (a, b) with
  | Ok x, Ok y -> ok x y
  | Error x, Error y -> error x y
  | _ -> if is_ok a then -1 else 1

let equal ~ok ~error a b =
  match (a, b) with Ok x, Ok y -> ok x y | Error x, Error y -> error x y | _ -> false
