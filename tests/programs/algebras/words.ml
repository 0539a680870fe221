(* The words of ghost state are still free as names. *)

(*@ lemma machine (init : int) transition  ensures init + transition = transition + init
    lemma algebra (history : int)  ensures history = history
    function always (axiom : int) : int = axiom *)

module Store = struct
  let one = 1
end

open Stdlib

let history r init =
  (*@ requires r |-> always 1  ensures result = 1 *)
  (*@ machine init 2 *)
  (*@ algebra init; assert init = init *)
  !r * Store.one
