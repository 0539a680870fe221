(* The search for a vacuous clause must not use up an error that is reported only once. *)

(*@ function near (a : int) (b : int) : bool = a - 1 <= b && b <= a + 1 *)

let () =
  let _spin () =
    (*@ given g : int ghost_ref
        atomic requires g |-> ?n by near  atomic ensures g |-> n by near *)
    while true do () done
  in ()

let () =
  (*@ let g = ghost_ref 0 *)
  let step () =
    (*@ requires g |-> ?n by near  ensures g |-> n + 1 by near *) (* error: law *)
    (*@ incr g *) () in
  let crash () =
    (*@ requires g |-> 2 by near ** g |->{_} 0 by near *)
    assert false in
  let start () = (*@ requires g |-> 0 by near  ensures g |-> 0 by near *) () in
  start (); step (); step (); crash ()
