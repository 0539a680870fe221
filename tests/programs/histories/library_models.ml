(*@ invariant any (q : int Queue.t) = q.Queue.items |-> always (fun _ -> true) *)

let length (q : int Queue.t) =
  (*@ requires any q *)
  Queue.length q (* error: unsupported "only without races" *)
