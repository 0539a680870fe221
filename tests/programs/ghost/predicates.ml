type node = { mutable value : int; mutable next : node option }

(*@ predicate list (l : node option) (xs : int list) =
      match l with
      | None -> xs = []
      | Some n -> exists x rest. xs = x :: rest ** n.value |-> x ** n.next |-> ?tail ** list tail rest *)

let empty () = (*@ ensures list result [] *) None
let push x l = (*@ requires list l ?xs  ensures list result (x :: xs) *) Some { value = x; next = l }
let push_lost x l = (*@ requires list l ?xs  ensures list result xs *) Some { value = x; next = l } (* error: postcondition *)

let rec length l =
  (*@ requires list l ?xs  ensures list l xs ** result = List.length xs *)
  match l with None -> 0 | Some n -> 1 + length n.next

let rec reverse l before =
  (*@ requires list l ?xs ** list before ?ys  ensures list result ?zs ** List.length zs = List.length xs + List.length ys *)
  match l with
  | None -> before
  | Some n ->
      let rest = n.next in
      n.next <- before;
      reverse rest l

let by_request n =
  (*@ requires list (Some n) ?xs  ensures list (Some n) ?ys *)
  (*@ unfold list (Some n) xs *)
  n.value <- 0
  (*@ fold list (Some n) _ *)

let cycle n =
  (*@ requires list (Some n) _  ensures list (Some n) _ *)
  n.next <- Some n (* error: postcondition *)

let second n =
  (*@ requires list (Some n) _ *)
  match n.next with Some m -> m.value | None -> 0

let twice l = (*@ requires list l ?xs  ensures list l xs ** list l xs *) () (* error: postcondition *)
let unfold_unowned l = (*@ ensures true *) (*@ unfold list l [] *) () (* error: assertion *)
let unseen n = (*@ given v : view  requires list (Some n) _ at v *) n.value (* error: not-seen *)

(* A recursive predicate is the least one, so this one is false. *)
(*@ predicate forever (n : int) = forever (n + 1) *)

let never () = (*@ ensures forever 0 *) () (* error: postcondition *)

(*@ predicate branching (n : int) = branching (n + 1) \/ branching (n + 2) *)

let never_either () = (*@ ensures branching 0 *) () (* error: postcondition *)

(*@ predicate cells (xs : int ref list) (total : int) =
      match xs with [] -> total = 0 | r :: rest -> r |-> ?x ** cells rest ?others ** total = x + others *)

let rec sum xs =
  (*@ requires cells xs ?total  ensures cells xs total ** result = total *)
  match xs with [] -> 0 | r :: rest -> sum rest + !r

let bump_second xs = (*@ requires cells xs _  ensures cells xs _ *) match xs with _ :: r :: _ -> incr r | _ -> ()
