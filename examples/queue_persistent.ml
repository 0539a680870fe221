(* The queue as a channel (Mével and Jourdan, end of section 2.2), derived from its interface alone.

   Each item comes with a resource [phi x], which may be about plain memory. The invariant keeps it at
   the item's view, and the dequeuer has seen that view. *)

open Bounded_queue

(*@ predicate each (phi : 'a -> prop) (xs : ('a * view) list) =
      match xs with [] -> true | (x, v) :: rest -> phi x at v ** each phi rest

    lemma each_append (phi : 'a -> prop) xs x v
      requires each phi xs ** phi x at v  ensures each phi (xs @ [ (x, v) ])
      proof match xs with [] -> () | _ :: rest -> each_append phi rest x v

    invariant contents (q : 'a t) (phi : 'a -> prop) = is_queue q _ _ ?xs ** each phi xs

    predicate channel (q : 'a t) (phi : 'a -> prop) = queue q ** contents q phi *)

let make capacity =
  (*@ given phi  requires 0 < capacity  ensures channel result phi *)
  make capacity

let enqueue q x =
  (*@ requires channel q ?phi ** phi x *)
  (*@ let v = current_view () *)
  (*@ with v = v *) enqueue q x
  (*@ assert each phi ?xs; each_append phi xs x v *)

let dequeue q =
  (*@ requires channel q ?phi  ensures phi result *)
  dequeue q

(* Two domains each send a cell that they have written. *)

let () =
  let q = (*@ with phi = fun r -> r |-> 1 *) make 2 in
  let send () =
    let r = ref 0 in
    incr r;
    enqueue q r
  in
  let senders = List.init 2 (fun _ -> Domain.spawn send) in
  assert (!(dequeue q) = 1);
  assert (!(dequeue q) = 1);
  List.iter Domain.join senders
