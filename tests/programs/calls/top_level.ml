let size = 4
let table = Array.make size 0
let hits = Atomic.make 0

(*@ invariant natural = hits |=> ?n ** 0 <= n *)

let hit () = (*@ requires natural *) Atomic.incr hits
let last () = (*@ ensures result = 3 *) Array.length table - 1
let owns_nothing () = (*@ ensures true *) table.(0) (* error: no-permission *)
let () = table.(1) <- 5
let () = assert (table.(1) = 5)
let () = assert (table.(2) = 5) (* error: assertion *)
let () = assert false (* error: assertion *)
let () = failwith "stop" (* error: exception *)

(* The failures above hide nothing. *)
let () = table.(4) <- 1 (* error: bounds *)
let () = hit ()
let () = assert (Atomic.get hits >= 0)
let () = assert (Atomic.get hits = 1) (* error: assertion *)

(*@ ghost let log = ghost_ref 0 *)

let note () = (*@ requires log |-> ?n  ensures log |-> n + 1 *) (*@ log := n + 1 *) ()
let () = note () (*@ assert log |-> 1 *)
