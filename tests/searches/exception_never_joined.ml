(* explore => exception *)
let () = ignore (Domain.spawn (fun () -> failwith "lost"))
