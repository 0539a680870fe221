type backend_type = Native | Bytecode | Other of string

external some_backend : unit -> backend_type = "unknown: the compiler's back end"
external some_name : unit -> string = "unknown: a property of the system"
external some_flag : unit -> bool = "unknown: a property of the system"

exception Break

let word_size = 64
let int_size = 63
let max_array_length = 18014398509481983
let max_string_length = 144115188075855863
let opaque_identity x = x
let backend_type = some_backend ()
let os_type = some_name ()
let ocaml_version = some_name ()
let unix = some_flag ()
let win32 = some_flag ()
let cygwin = some_flag ()
let big_endian = some_flag ()
