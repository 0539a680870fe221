(* A function's proof runs a top-level definition again, and may make other ghost choices. *)

type marked = { mutable x : int (*@ field mark : bool *) }

exception Out of marked

let make c =
  (*@ given b  requires (c |-> 0 ** b = true) \/ b = false  ensures result.mark = b *)
  { x = 1 (*@ field mark = b *) }

let c = ref 0
let throw : unit -> unit = let r = make c in fun () -> raise (Out r)

let unmarked () =
  (*@ ensures not result.mark *)
  try throw (); assert false with Out r -> r (* error: unsupported *)

let third = let n = 9 / 3 in fun () -> n
let plain () = (*@ ensures result = 3 *) third ()

(* Each join raises again what the domain raised. *)
let raises_marked c () : unit =
  (*@ given b  requires (c |-> 0 ** b = true) \/ b = false  ensures false  raises Out r -> r.mark = b *)
  raise (Out { x = 1 (*@ field mark = b *) })

let ended =
  let d = Domain.spawn (raises_marked c) in
  (try Domain.join d with Out _ -> ());
  d

let joins_again () =
  (*@ ensures false  raises Out r -> not r.mark *)
  Domain.join ended (* error: postcondition, exception "`raises`", exception "may escape" *)
