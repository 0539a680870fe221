(* A ticket lock: 4 domains each take it twice. *)

let served = Atomic.make 0
let next = Atomic.make 0
let inside = ref 0

let work () =
  for _ = 1 to 2 do
    let ticket = Atomic.fetch_and_add next 1 in
    while Atomic.get served <> ticket do () done;
    incr inside;
    assert (!inside = 1);
    decr inside;
    Atomic.set served (ticket + 1)
  done

let () = List.iter Domain.join (List.init 4 (fun _ -> Domain.spawn work))
