(* The count makes a domain pause just before a step that the other can observe. *)
(* explore => assertion *)
let stop = Atomic.make false
let () =
  let d = Domain.spawn (fun () ->
    Atomic.set stop false;
    let rounds = ref 0 in
    while not (Atomic.get stop) do
      incr rounds;
      Atomic.set stop true;
      for _ = 1 to 2172 do () done
    done;
    assert (!rounds = 1)) in
  ignore (Atomic.compare_and_set stop true false);
  Domain.join d
