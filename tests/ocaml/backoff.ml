(* Stands in for the package backoff. *)

type t = { lower : int; upper : int; wait : int }

let max_wait_log = 30

let create ?(lower_wait_log = 4) ?(upper_wait_log = 17) () =
  assert (0 <= lower_wait_log && lower_wait_log <= upper_wait_log && upper_wait_log <= max_wait_log);
  { lower = lower_wait_log; upper = upper_wait_log; wait = lower_wait_log }

let default = create ()
let get_wait_log b = b.wait
let reset b = { b with wait = b.lower }

let once b =
  Domain.cpu_relax ();
  { b with wait = min b.upper (b.wait + 1) }
