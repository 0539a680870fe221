(*@ invariant channel (flag : bool Atomic.t) (data : int ref) (claim : unit ghost_ref) =
      flag |=> ?up carries ?v ** (if up then (claim |-> () \/ data |-> 42 at v)) *)

let send flag data =
  (*@ requires channel flag data ?claim ** data |-> 0 *)
  Atomic.set flag true;
  data := 42
