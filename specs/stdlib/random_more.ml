include Random

external some_word : unit -> Int64.t = "unknown: a random number of over 256 possible values"

let bits64 () = (*@ trusted *) some_word ()

(* Each draw writes the state, so two domains cannot share one. *)
module State = struct
  type t = { mutable state : unit }

  let make (seed : int array) = Array.iter ignore seed; { state = () }
  let make_self_init () = { state = () }
  let bits s = s.state <- (); bits ()
  let bits64 s = s.state <- (); bits64 ()
  let bool s = s.state <- (); bool ()
  let int s bound = s.state <- (); int bound
  let full_int s bound = s.state <- (); full_int bound
end
