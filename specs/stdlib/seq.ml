type 'a node = Nil | Cons of 'a * (unit -> 'a node)
type 'a t = unit -> 'a node

let empty () = Nil
let cons x rest () = Cons (x, rest)
let return x () = Cons (x, empty)
let rec iter f (s : 'a t) = match s () with Nil -> () | Cons (x, rest) -> (f x : unit); iter f rest

let rec fold_left f total (s : 'a t) =
  match s () with Nil -> total | Cons (x, rest) -> fold_left f (f total x) rest

let rec unfold step state () =
  match step state with None -> Nil | Some (x, next) -> Cons (x, unfold step next)
