(* A client of the queue's interface. Two producers send cells that they have written, and the consumer
   reads them. *)

open Two_list_queue

(*@ invariant shared (q : int ref t) = is_queue q _ *)

let rec receive q =
  (*@ requires consumer q ?p ** shared q  ensures consumer q p ** p result *)
  try pop_exn q
  with Empty ->
    Domain.cpu_relax ();
    receive q

let () =
  let q = (*@ with p = fun r -> r |-> 1 *) create () in
  (*@ share shared q *)
  let send () =
    let r = ref 0 in
    incr r;
    push q r
  in
  let producers = List.init 2 (fun _ -> Domain.spawn send) in
  assert (!(receive q) = 1);
  assert (!(receive q) = 1);
  List.iter Domain.join producers

(* Items leave in the order in which they came, and [pop_exn] does not raise while there is one. *)

let () =
  let q = (*@ with p = fun _ -> true *) create () in
  List.iter (fun x -> push q x) [ 1; 2 ];
  assert (pop_exn q = 1);
  push q 3;
  assert (pop_exn q = 2);
  assert (pop_opt q = Some 3);
  assert (pop_opt q = None)
