(* [=] and [<] read through mutable values, and raise on functions. *)

let on_cells (a : int ref) b = (*@ ensures true *) a = b (* error: unsupported "int ref" *)
let on_any a = (*@ ensures result *) a = a (* error: unsupported *)
let on_functions (f : int -> int) = (*@ ensures true *) Some f = Some f (* error: unsupported *)
let ordered (a : int ref) b = (*@ ensures true *) max a b (* error: unsupported *)
let on_data (a : int * string) b = (*@ ensures result = a || result = b *) max a b
