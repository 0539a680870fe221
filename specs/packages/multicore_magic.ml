external copy : 'a -> 'a = "copy_as_padded"
external some_index : unit -> int = "unknown: the index of a domain"

(* These are plain accesses to an atomic cell, which the memory model gives no meaning. *)
external relaxed_read : 'a Atomic.t -> 'a = "unsupported: a fenceless read"
external relaxed_write : 'a Atomic.t -> 'a -> unit = "unsupported: a fenceless write"

(* It reads a block of any shape, and no contract can own that. The frontend leaves the call out where
   the copy can stand for the original. *)
let copy_as_padded (x : 'a) : 'a = (*@ trusted  requires false *) copy x
let copy_as ?(padded = false) x = if padded then copy_as_padded x else x

let fenceless_get cell = relaxed_read cell
let fenceless_set cell x = relaxed_write cell x
let fence cell = ignore (Atomic.fetch_and_add cell 0)
let instantaneous_domain_index () = (*@ trusted  ensures 0 <= result *) some_index ()
