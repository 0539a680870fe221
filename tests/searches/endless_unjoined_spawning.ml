(* explore => ok never *)
let busy = Atomic.make false
let () = while true do
  Atomic.set busy true;
  ignore (Domain.spawn (fun () -> Atomic.set busy false));
  while Atomic.get busy do () done
done
