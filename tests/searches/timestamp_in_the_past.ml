(* The child writes after it has seen the parent's write, and may still take an earlier timestamp. *)
(* explore --allow-races => ok 0 1 | 0 2 | 1 1 | 1 2 *)
(* explore --allow-races --model sc => ok 0 1 | 0 2 | 1 2 *)
let x = ref 0
let d = Domain.spawn (fun () -> let seen = !x in x := 2; seen)
let () = x := 1
let seen = Domain.join d
let () = Printf.printf "%d %d" seen !x
