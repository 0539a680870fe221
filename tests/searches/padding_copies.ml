(* explore => ok 1 2 false *)

let () =
  let original = Atomic.make 1 in
  let copy = Multicore_magic.copy_as_padded original in
  let rec wait backoff = if Atomic.get copy = 1 then wait (Backoff.once backoff) in
  let child = Domain.spawn (fun () -> Atomic.incr copy) in
  wait Backoff.default;
  Domain.join child;
  Printf.printf "%d %d %b" (Atomic.get original) (Atomic.get copy)
    (Multicore_magic.copy_as_padded (Some 1) = Some 1)
