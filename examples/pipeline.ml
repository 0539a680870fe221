(* A pipeline of two domains (Mével and Jourdan, figures 11 to 13), from the queue's interface alone.

   [f] and [g] may have effects. What travels through the queue with the item of rank [k] is the right
   to call [g] on it once, which rests in the invariant at the item's view. *)

open Bounded_queue

(*@ predicate ready (g : 'b -> 'c) (r : int -> 'c -> prop) k y = (calls once g y ensures r k result)

    invariant pipe (q : 'b t) (g : 'b -> 'c) r (sent : int ghost_ref) (taken : int ghost_ref) =
      is_queue q _ _ ?ys ** sent |->{1/2} ?s ** taken |->{1/2} ?t ** List.length ys = s - t
      ** forall k. t <= k < s ->
           match List.nth_opt ys (k - t) with Some (y, v) -> ready g r k y at v | None -> false *)

let pipeline capacity g f xs =
  (*@ given r : int -> 'c -> prop
      requires 0 < capacity
      requires forall k. 0 <= k < Array.length xs ->
        xs.(k) |-> ?x ** (calls once f x ensures ready g r k result)
      ensures Array.length result = Array.length xs
      ensures forall k. 0 <= k < Array.length xs -> result.(k) |-> ?z ** r k z *)
  let n = Array.length xs in
  let ys = make capacity in
  (*@ let sent = ghost_ref 0; let taken = ghost_ref 0; share pipe ys g r sent taken *)
  let produce () =
    (*@ requires sent |->{1/2} 0
        requires forall k. 0 <= k < n -> xs.(k) |-> ?x ** (calls once f x ensures ready g r k result) *)
    for i = 0 to n - 1 do
      (*@ invariant sent |->{1/2} i
          invariant forall k. i <= k < n -> xs.(k) |-> ?x ** (calls once f x ensures ready g r k result) *)
      let y = f xs.(i) in
      (*@ with v = current_view () *) enqueue ys y
      (*@ incr sent *)
    done
  in
  let next () =
    let y = dequeue ys in
    (*@ incr taken *)
    g y
  in
  let producer = Domain.spawn produce in
  let zs = if n = 0 then [||] else Array.make n (next ()) in
  for i = 1 to n - 1 do
    (*@ invariant if 0 < n then taken |->{1/2} i
        invariant forall k. 0 <= k < n -> zs.(k) |-> ?z ** (if k < i then r k z) *)
    zs.(i) <- next ()
  done;
  Domain.join producer;
  zs

(* The first stage puts a number in a new cell, and the second reads it. *)

let () =
  let zs =
    (*@ with r = fun k z -> z = 2 * k + 1 *)
    pipeline 2 (fun cell -> !cell + 1) (fun x -> ref (2 * x)) [| 0; 1; 2 |]
  in
  assert (zs.(2) = 5)
