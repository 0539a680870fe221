(* explore => data-race *)
let r = ref 0
let _ = Domain.spawn (fun () -> r := 1)
let _ = Some r = Some (ref 0)
