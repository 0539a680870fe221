(* explore => ok false true false true *)
let boxed n = Some n
let one = boxed 1
let a = Atomic.make one
let () = Printf.printf "%b " (Atomic.compare_and_set a (boxed 1) None)
let () = Printf.printf "%b " (Atomic.compare_and_set a one None)
let () = Printf.printf "%b %b" (ref 0 == ref 0) (max_int + 1 = min_int)
