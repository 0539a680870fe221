(* An [open] hides a name even where Vantage's library lacks what OCaml's has. *)

module Make (X : sig end) = struct
  let length _ = 1
end

type behaviour = Signal_default | Open_rdonly

let sigio = 1
let copy x = x

module Unhidden = struct
  open List
  module M = Make (Int)

  let one () = (*@ ensures result = 2 *) M.length (copy Signal_default) + sigio
end

type report = { filename : string; text : string }

let told_apart () = (*@ ensures result.text = "b" *) Printexc.{ filename = "a"; text = "b" }
let constructor () = (*@ ensures true *) Sys.(Signal_default) (* error: unsupported "not in the library" *)
let value () = (*@ ensures result = 1 *) let open Sys in sigio (* error: unsupported "not in the library" *)
let in_a_submodule x = (*@ ensures true *) Random.State.(copy x) (* error: unsupported "not in the library" *)
let standard () = (*@ ensures true *) Stdlib.(Open_rdonly) (* error: unsupported "`Open_rdonly`" *)

module Hidden = struct
  include Hashtbl

  module M = Make (struct (* error: unsupported "`Make`" *)
    type t = int

    let equal = ( = )
    let hash x = x
  end)

  let one t = (*@ ensures result = 1 *) M.length t (* error: unsupported "`M`" *)
end
