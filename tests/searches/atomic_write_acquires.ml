(* explore => ok 0 | 1 *)
let data = ref 0 and a = Atomic.make 0
let d = Domain.spawn (fun () -> data := 1; Atomic.set a 1)
let () = print_int (if Atomic.exchange a 2 = 1 then !data else 0)
