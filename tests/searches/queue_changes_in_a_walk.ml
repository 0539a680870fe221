(* explore => unsupported *)

let () =
  let q = Queue.of_seq (List.to_seq [ 1; 1 ]) in
  Queue.iter (fun _ -> Queue.add (Queue.take q) q) q
