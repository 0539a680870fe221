include Queue

(* OCaml leaves open what a walk does once its queue has changed. A search stops there. A proof holds
   back half of the queue's cell during each step, so that the step can only read it. *)

external changed : unit -> unit = "unsupported: a walk of a queue that has changed"

(*@ predicate _held_back (q : 'a t) (share : frac) *)

let _hold_back q =
  (*@ trusted  requires q.items |->{?s} ?xs  ensures q.items |->{s / 2} xs ** _held_back q (s / 2) *)
  ()

let _give_back q xs =
  (*@ trusted  requires _held_back q ?s  ensures q.items |->{s} xs *)
  if q.items != xs then changed ()

let fold f first q =
  let xs = q.items in
  let step total x =
    _hold_back q;
    match f total x with
    | total -> _give_back q xs; total
    | exception e -> _give_back q xs; raise e
  in
  List.fold_left step first xs

let iter f q = fold (fun () x -> f x) () q

(* Nothing can be held back between the steps of a sequence. *)
let _is_never_changed_and_restored q xs =
  (*@ trusted  requires q.items |->{?s} xs  ensures q.items |->{s} xs *)
  if q.items != xs then changed ()

let to_seq q =
  let xs = q.items in
  let next = function
    | [] -> None
    | x :: rest ->
        _is_never_changed_and_restored q xs;
        Some (x, rest)
  in
  Seq.unfold next xs

let add_seq q s = Seq.iter (fun x -> add x q) s

let of_seq s =
  let q = create () in
  add_seq q s;
  q
