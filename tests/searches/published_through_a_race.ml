(* The block's first value is visible, a later write need not be, and an atomic carries its maker's view. *)
(* explore --allow-races => ok none | 5 7 | 6 7 *)
let box = ref None and other = ref 0
let d = Domain.spawn (fun () -> let r = ref 5 in other := 7; let a = Atomic.make () in r := 6; box := Some (r, a))

let () =
  match !box with
  | None -> print_string "none"
  | Some (r, a) -> Atomic.get a; Printf.printf "%d %d" !r !other
