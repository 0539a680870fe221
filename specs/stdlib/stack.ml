(* As in OCaml, a stack is not safe to share between domains without a lock. *)

type 'a t = { mutable items : 'a list }

exception Empty

let create () = { items = [] }
let copy s = { items = s.items }
let clear s = s.items <- []
let push x s = s.items <- x :: s.items
let is_empty s = List.is_empty s.items
let length s = List.length s.items
let top_opt s = match s.items with [] -> None | x :: _ -> Some x

let pop_opt s =
  match s.items with
  | [] -> None
  | x :: rest ->
      s.items <- rest;
      Some x

let top s = match top_opt s with Some x -> x | None -> raise Empty
let pop s = match pop_opt s with Some x -> x | None -> raise Empty
let drop s = ignore (pop s)
let iter f s = List.iter f s.items
let fold f first s = List.fold_left f first s.items
let to_seq s = Seq.unfold (function [] -> None | x :: rest -> Some (x, rest)) s.items
let add_seq s xs = Seq.iter (fun x -> push x s) xs

let of_seq xs =
  let s = create () in
  add_seq s xs;
  s
