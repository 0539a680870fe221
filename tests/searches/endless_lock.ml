(* explore => ok never *)
let lock = Atomic.make false and inside = ref false

let rec work () =
  while not (Atomic.compare_and_set lock false true) do Domain.cpu_relax () done;
  assert (not !inside);
  inside := true;
  let scratch = ref [ 1 ] in
  scratch := 2 :: !scratch;
  inside := false;
  Atomic.set lock false;
  work ()

let () = ignore (Domain.spawn work); work ()
