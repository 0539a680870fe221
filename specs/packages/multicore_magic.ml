external copy : 'a -> 'a = "copy_as_padded"
external some_index : unit -> int = "unknown: the index of a domain"

(* These are plain accesses to an atomic cell, which the memory model gives no meaning. *)
external relaxed_read : 'a Atomic.t -> 'a = "unsupported: a fenceless read"
external relaxed_write : 'a Atomic.t -> 'a -> unit = "unsupported: a fenceless write"

(* The result is a longer copy. It can stand for the original only if that is no array, is never used
   again, and the copy is never compared by its contents. *)
let copy_as_padded x = (*@ trusted  ensures result = x *) copy x
let copy_as ?(padded = false) x = if padded then copy_as_padded x else x

let fenceless_get cell = relaxed_read cell
let fenceless_set cell x = relaxed_write cell x
let fence cell = ignore (Atomic.fetch_and_add cell 0)
let instantaneous_domain_index () = (*@ trusted  ensures 0 <= result *) some_index ()
