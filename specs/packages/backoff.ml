(* Waiting changes nothing in the model. No code can tell two backoffs apart, so one stands for all,
   and a loop that backs off has no more states than one that spins. *)
type t

external some_backoff : unit -> t = "unknown: a backoff"
external some_wait : unit -> int = "unknown: the wait of a backoff"

let max_wait_log = 30
let default = some_backoff ()

let create ?(lower_wait_log = 4) ?(upper_wait_log = 17) () =
  assert (0 <= lower_wait_log);
  assert (lower_wait_log <= upper_wait_log);
  assert (upper_wait_log <= max_wait_log);
  default

let once (backoff : t) = backoff
let reset (backoff : t) = backoff
let get_wait_log (_ : t) = (*@ trusted  ensures 0 <= result <= max_wait_log *) some_wait ()
