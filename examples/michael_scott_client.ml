(* A client of the queue's interface. Each of two domains pushes a cell that it has written, and then
   pops one. Since each has pushed first, the queue is never empty, and [pop_exn] does not raise. *)

open Michael_scott_queue

(*@ predicate ones (xs : (int ref * view) list) =
      match xs with [] -> true | (r, v) :: rest -> r |-> 1 at v ** ones rest

    lemma append xs r v
      requires ones xs ** r |-> 1 at v  ensures ones (xs @ [ (r, v) ])
      proof match xs with [] -> () | _ :: rest -> append rest r v

    invariant shared q (owed : (bool, int) ghost_map) =
      is_queue q ?xs ** ones xs ** owed.(true) |->{1/2} ?a ** owed.(false) |->{1/2} ?b
      ** 0 <= a ** 0 <= b ** List.length xs = a + b *)

let exchange q =
  (*@ given owed me  requires queue q ** shared q owed ** owed.(me) |->{1/2} 0 *)
  let r = ref 0 in
  incr r;
  (*@ let v = current_view () *)
  (*@ with v = v *) push q r;
  (*@ assert ones ?xs; append xs r v; owed.(me) <- 1 *)
  let r = pop_exn q in
  (*@ owed.(me) <- 0 *)
  assert (!r = 1)

let () =
  let q = create () in
  (*@ let owed = ghost_map 0; share shared q owed *)
  let other =
    Domain.spawn (fun () -> (*@ requires owed.(true) |->{1/2} 0 *) (*@ with me = true *) exchange q)
  in
  (*@ with me = false *) exchange q;
  Domain.join other

(* Items leave in the order in which they came. *)

let () =
  let q = create () in
  List.iter (fun x -> push q x) [ 1; 2 ];
  assert (pop_exn q = 1);
  assert (pop_opt q = Some 2);
  assert (pop_opt q = None)
