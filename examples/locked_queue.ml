(* A queue behind a lock. It meets the ring buffer's specification, and promises more: an enqueuer
   sees the views of earlier dequeuers too, and fails only when the queue is full. *)

module Locked = struct
  type 'a state = {
    mutable items : 'a list;
    (*@ field model : (view * view * ('a * view) list) ghost_ref *)
  }

  type 'a t = { lock : Spin_lock.t; capacity : int; state : 'a state }

  (*@ predicate is_queue (q : 'a t) tv hv xs = q.state.model |->{1/2} (tv, hv, xs)

      predicate lists (ys : 'a list) (xs : ('a * view) list) =
        match xs with [] -> ys = [] | (x, w) :: rest -> ys = x :: ?more ** seen w ** lists more rest

      lemma lists_append (ys : 'a list) xs x v
        requires lists ys xs ** seen v  ensures lists (ys @ [ x ]) (xs @ [ (x, v) ])
        proof match (ys, xs) with (_ :: more, _ :: rest) -> lists_append more rest x v | _ -> ()

      predicate agrees (s : 'a state) =
        s.items |-> ?ys ** s.model |->{1/2} (?tv, ?hv, ?xs) ** seen tv ** seen hv ** lists ys xs
        ** List.length ys = List.length xs

      predicate queue (q : 'a t) = Spin_lock.lock q.lock (agrees q.state) *)

  let make capacity =
    (*@ ensures queue result ** is_queue result bottom bottom [] ** result.capacity = capacity *)
    let state = { items = [] (*@ field model = ghost_ref (bottom, bottom, []) *) } in
    { lock = (*@ with p = agrees state *) Spin_lock.make (); capacity; state }

  let try_enqueue q x =
    (*@ given v  requires queue q ** seen v
        atomic requires is_queue q ?tv ?hv ?xs
        atomic ensures
          result = (List.length xs < q.capacity)
          ** if result then is_queue q tv (join hv v) (xs @ [ (x, v) ]) ** seen hv ** seen tv
             else is_queue q tv hv xs *)
    let s = q.state in
    Spin_lock.acquire q.lock;
    let ys = s.items in
    let has_room = List.length ys < q.capacity in
    if has_room then begin
      s.items <- ys @ [ x ]
      (*@ let (tv, hv, xs) = !(s.model); s.model := (tv, join hv v, xs @ [ (x, v) ]);
          lists_append ys xs x v; commit true *)
    end;
    (*@ if not has_room then commit false *)
    Spin_lock.release q.lock;
    has_room

  let try_dequeue q =
    (*@ given v  requires queue q ** seen v
        atomic requires is_queue q ?tv ?hv ?xs
        atomic ensures
          match result with
          | Some x -> is_queue q (join tv v) hv ?rest ** xs = (x, ?w) :: rest ** seen tv ** seen w
          | None -> is_queue q tv hv xs *)
    let s = q.state in
    Spin_lock.acquire q.lock;
    let found =
      match s.items with
      | [] -> None
      | x :: rest ->
          s.items <- rest;
          (*@ let (tv, hv, xs) = !(s.model); unfold lists (x :: rest) xs;
              match xs with _ :: rest -> s.model := (join tv v, hv, rest); commit Some x | [] -> () *)
          Some x
    in
    Spin_lock.release q.lock;
    found

  let rec enqueue q x =
    (*@ given v  requires queue q ** seen v
        atomic requires is_queue q ?tv ?hv ?xs
        atomic ensures is_queue q tv (join hv v) (xs @ [ (x, v) ]) ** seen hv ** seen tv *)
    if (*@ with v = v *) try_enqueue q x then (*@ commit *) () else (*@ with v = v *) enqueue q x

  let rec dequeue q =
    (*@ given v  requires queue q ** seen v
        atomic requires is_queue q ?tv ?hv ?xs
        atomic ensures is_queue q (join tv v) hv ?rest ** xs = (result, ?w) :: rest ** seen tv ** seen w *)
    match (*@ with v = v *) try_dequeue q with
    | Some x -> (*@ commit x *) x
    | None -> (*@ with v = v *) dequeue q
end

module _ : module type of Bounded_queue = Locked

open Locked

(* What the last dequeuer had written is visible after an enqueue. *)
let read_after_enqueue q r =
  (*@ requires queue q ** is_queue q ?tv _ _ ** r |-> ?n at tv  ensures result = n *)
  enqueue q 0;
  !r

(*@ invariant shared (q : int t) = is_queue q _ _ _ *)

let () =
  let q = make 1 in
  (*@ share shared q *)
  let producer = Domain.spawn (fun () -> List.iter (fun x -> enqueue q x) [ 1; 2 ]) in
  ignore (dequeue q + dequeue q);
  Domain.join producer
