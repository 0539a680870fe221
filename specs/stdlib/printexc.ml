type t = exn
type raw_backtrace

external some_backtrace : unit -> raw_backtrace = "unknown: a backtrace"
external some_text : unit -> string = "unknown: the text of an exception or a backtrace"
external some_status : unit -> bool = "unknown: whether backtraces are recorded"
external add_printer : (exn -> string option) -> unit = "unsupported: a printer of exceptions"

(* No code can tell two backtraces apart, so one stands for all. *)
let _backtrace = some_backtrace ()
let get_raw_backtrace () = _backtrace
let get_callstack (_ : int) = _backtrace
let raise_with_backtrace e (_ : raw_backtrace) = raise e
let record_backtrace (_ : bool) = ()
let register_printer printer = add_printer printer
let backtrace_status () = (*@ trusted *) some_status ()
let get_backtrace () = (*@ trusted *) some_text ()
let raw_backtrace_to_string (_ : raw_backtrace) = (*@ trusted *) some_text ()
let to_string (_ : exn) = (*@ trusted *) some_text ()
