(* Peterson's lock: two domains take it for ever. *)

let turn = Atomic.make 0
let wants = Array.init 2 (fun _ -> Atomic.make false)
let inside = ref 0

let work me () =
  while true do
    Atomic.set wants.(me) true;
    Atomic.set turn (1 - me);
    while Atomic.get wants.(1 - me) && Atomic.get turn = 1 - me do () done;
    incr inside;
    assert (!inside = 1);
    decr inside;
    Atomic.set wants.(me) false
  done

let () = List.iter Domain.join (List.init 2 (fun me -> Domain.spawn (work me)))
