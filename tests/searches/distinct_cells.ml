(* explore => ok 1 2 3 4 *)
type t = { mutable a : int; mutable b : int }

let p = { a = 0; b = 0 } and cells = [| 0; 0 |]
let d = Domain.spawn (fun () -> p.a <- 1; cells.(0) <- 3)
let () = p.b <- 2; cells.(1) <- 4; Domain.join d; Printf.printf "%d %d %d %d" p.a p.b cells.(0) cells.(1)
