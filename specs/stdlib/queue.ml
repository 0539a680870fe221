(* As in OCaml, a queue is not safe to share between domains without a lock. *)

type 'a t = { mutable items : 'a list }

exception Empty

let create () = { items = [] }
let add x q = q.items <- q.items @ [ x ]
let push x q = add x q
let is_empty q = match q.items with [] -> true | _ :: _ -> false
let length q = List.length q.items
let clear q = q.items <- []
let peek q = match q.items with [] -> raise Empty | x :: _ -> x

let take_opt q =
  match q.items with
  | [] -> None
  | x :: rest ->
      q.items <- rest;
      Some x

let take q = match take_opt q with Some x -> x | None -> raise Empty
let pop q = take q
let top q = peek q
let peek_opt q = match q.items with [] -> None | x :: _ -> Some x
let drop q = ignore (take q)

let copy q =
  let copied = create () in
  copied.items <- q.items;
  copied

let transfer source target =
  match source.items with
  | [] -> ()
  | moved ->
      target.items <- target.items @ moved;
      source.items <- []
