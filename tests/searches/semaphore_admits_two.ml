(* explore => data-race *)

let () =
  let s = Semaphore.Counting.make 2 and total = ref 0 in
  let work () = Semaphore.Counting.acquire s; incr total; Semaphore.Counting.release s in
  let child = Domain.spawn work in
  work ();
  Domain.join child;
  print_int !total
