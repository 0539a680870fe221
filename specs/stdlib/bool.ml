type t = bool

external not : bool -> bool = "%boolnot"
external ( && ) : bool -> bool -> bool = "%sequand"
external ( || ) : bool -> bool -> bool = "%sequor"

let logand a b = a && b
let logor a b = a || b
let logxor (a : bool) b = a <> b
let equal (a : bool) b = a = b
let to_int b = if b then 1 else 0
let compare a b = to_int a - to_int b
let to_string b = string_of_bool b
