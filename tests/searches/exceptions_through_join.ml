(* explore => ok 3 3 *)
exception Code of int

let d = Domain.spawn (fun () -> raise (Code 3))
let code () = try Domain.join d with Code n -> n
let () = Printf.printf "%d %d" (code ()) (code ())
