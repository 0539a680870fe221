(* explore => bounds *)
let a = Array.make 2 0 and ready = Atomic.make false
let () =
  let d = Domain.spawn (fun () -> a.(2) <- 1; Atomic.set ready true) in
  while not (Atomic.get ready) do Domain.cpu_relax () done;
  Domain.join d
