(* A queue of two lists. Producers push on [back], newest first. When the consumer has used up [front],
   which is its own, it takes the whole of [back] and reverses it. *)

type 'a t = {
  back : 'a list Atomic.t;
  mutable front : 'a list;
  (*@ field model : 'a list ghost_ref
      field taken : 'a list ghost_ref *)
}

exception Empty

(*@ predicate each (p : 'a -> prop) xs = match xs with [] -> true | x :: rest -> p x ** each p rest

    lemma each_rev (p : 'a -> prop) xs ys
      requires each p xs ** each p ys  ensures each p (List.rev xs @ ys)
      decreases xs
      proof match xs with
        | [] -> ()
        | x :: rest -> each_rev p rest (x :: ys); List.append_assoc (List.rev rest) [ x ] ys

    predicate is_queue q xs = q.model |->{1/2} xs

    invariant queue (q : 'a t) (p : 'a -> prop) =
      q.taken |->{1/2} ?front ** q.back |=> ?back carries ?v ** each p back at v
      ** is_queue q (front @ List.rev back)

    predicate consumer q p = queue q p ** q.front |-> ?xs ** q.taken |->{1/2} xs ** each p xs *)

let create () =
  { back = Atomic.make []; front = [] (*@ field model = ghost_ref []  field taken = ghost_ref [] *) }

let rec push_with backoff q x =
  (*@ requires queue q ?p ** p x
      atomic requires is_queue q ?xs  atomic ensures is_queue q (xs @ [ x ]) *)
  let back = Atomic.get q.back in
  if Atomic.compare_and_set q.back back (x :: back) then
    (*@ List.append_assoc !(q.taken) (List.rev back) [ x ]; q.model := !(q.model) @ [ x ]; commit *) ()
  else push_with (Backoff.once backoff) q x

let push q x = push_with Backoff.default q x

let pop_opt q =
  let items =
    match q.front with
    | [] ->
        let back = Atomic.exchange q.back [] in
        (*@ each_rev p back []; q.taken := List.rev back; if back = [] then commit None *)
        List.rev back
    | front -> (*@ unfold each p front *) front
  in
  match items with
  | [] -> None
  | x :: rest ->
      q.front <- rest;
      (*@ open queue q p; q.taken := rest;
          match !(q.model) with _ :: xs -> q.model := xs; commit Some x | [] -> () *)
      Some x

let pop_exn q = match pop_opt q with Some x -> (*@ commit x *) x | None -> raise Empty
