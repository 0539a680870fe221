(* A condition orders nothing beyond its mutex, and [wait] may return with no signal. *)
type t

external allocate : unit -> t = "condition_create"
external sleep : t -> Mutex.t -> unit = "condition_wait"
external wake_one : t -> unit = "condition_signal"
external wake_all : t -> unit = "condition_broadcast"

let create () = (*@ trusted *) allocate ()

let wait c m =
  (*@ trusted  requires Mutex.guards m ?p ** Mutex.held m ** p  ensures Mutex.held m ** p *)
  sleep c m

let signal c = (*@ trusted *) wake_one c
let broadcast c = (*@ trusted *) wake_all c
