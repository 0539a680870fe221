(* explore => data-race *)
let r = ref 0
let _ = Domain.spawn (fun () -> !r)
let () = r := 1
