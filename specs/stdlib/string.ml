type t = string

external length : string -> int = "%string_length"

let equal (a : string) b = a = b
