(* explore => data-race *)
let data = ref 0 and a = Atomic.make 0
let d = Domain.spawn (fun () -> data := 1; ignore (Atomic.compare_and_set a 1 2))
let () = Atomic.set a 0; print_int !data
