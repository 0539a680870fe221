(* explore --allow-races => ok never *)
let p = ref None
let () = let d = Domain.spawn (fun () -> let n = ref 0 in while true do n := 1 - !n; p := Some !n done) in
 while true do ignore !p done; Domain.join d
