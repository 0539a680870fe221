(* The type ['a Domain.t] and the assertion [Domain.joinable d p] are built in. *)

external spawn : (unit -> 'a) -> 'a t = "%spawn"
external join : 'a t -> 'a = "%join"

let cpu_relax () = ()
