type 'a t = 'a option = None | Some of 'a

let is_some = function Some _ -> true | None -> false
let is_none = function Some _ -> false | None -> true
let get = function Some x -> x | None -> invalid_arg "option is None"
let map f = function Some x -> Some (f x) | None -> None
let iter (f : _ -> unit) = function Some x -> f x | None -> ()
let none = None
let some x = Some x
let bind o f = match o with Some x -> f x | None -> None
let join o = bind o (fun inner -> inner)
let to_list = function Some x -> [ x ] | None -> []
let to_seq = function Some x -> Seq.return x | None -> Seq.empty

let equal same a b =
  match (a, b) with Some x, Some y -> same x y | _ -> is_none a && is_none b

let compare order a b =
  match (a, b) with Some x, Some y -> order x y | _ -> compare (is_some a) (is_some b)

let value o ~default = match o with Some x -> x | None -> default
let fold ~none ~some o = match o with Some x -> some x | None -> none
let to_result ~none o = match o with Some x -> Ok x | None -> Error none
