(* explore => ok 7 *)

let () =
  let slots = Array.make 2 (Obj.magic ()) and cell = Atomic.make (Obj.magic ()) in
  slots.(1) <- Atomic.exchange cell slots.(0);
  let pair = (slots.(1), 7) in
  slots.(0) <- snd pair;
  print_int slots.(0)
