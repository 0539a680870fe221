let walk () =
  (*@ ensures true *)
  let q = Queue.of_seq (List.to_seq [ 1; 2 ]) in
  assert (Queue.fold (fun total x -> total + x + Queue.length q) 0 q = 7);
  (try Queue.iter (fun _ -> raise Exit) q with Exit -> ());
  ignore (Queue.take q);
  assert (List.of_seq (Queue.to_seq q) = [ 2 ])

let rotates () =
  (*@ ensures true *)
  let q = Queue.of_seq (List.to_seq [ 1; 1 ]) in
  Queue.iter (fun _ -> Queue.add (Queue.take q) q) q (* error: no-permission *)

let stale_sequence () =
  (*@ ensures true *)
  let q = Queue.of_seq (List.to_seq [ 1 ]) in
  let s = Queue.to_seq q in
  Queue.add 2 q;
  Seq.length s (* error: precondition *)
