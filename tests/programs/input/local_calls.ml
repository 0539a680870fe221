(* Any domain may make the call, so its contract cannot hand over what is local. *)
let start f =
  (*@ requires (calls f () ensures Mutex.guards result true ** Mutex.held result) *) (* error: not-objective "`calls`" *)
  Mutex.unlock (Domain.join (Domain.spawn f))
