(* A read does not move the view, so a later read may see an earlier write. *)
(* explore --allow-races => ok 00 | 01 | 02 | 10 | 11 | 12 | 20 | 21 | 22 *)
(* explore --allow-races --model sc => ok 00 | 01 | 02 | 11 | 12 | 22 *)
(* explore --model sc => data-race *)
let x = ref 0
let d = Domain.spawn (fun () -> x := 1; x := 2)
let a = !x
let b = !x
let () = Printf.printf "%d%d" a b
