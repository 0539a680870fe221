(* explore => data-race *)
(* explore --allow-races => ok 0 | 1 *)
let flag = ref false and data = ref 0
let d = Domain.spawn (fun () -> data := 1; flag := true)
let () = while not !flag do () done; print_int !data
