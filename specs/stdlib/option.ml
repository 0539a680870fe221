type 'a t = 'a option

let is_some = function Some _ -> true | None -> false
let is_none = function Some _ -> false | None -> true
let get = function Some x -> x | None -> invalid_arg "option is None"
let map f = function Some x -> Some (f x) | None -> None
let iter f = function Some x -> f x | None -> ()
