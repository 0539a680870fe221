(* A proof at a type variable takes [==] to imply equality, which ghost fields would break. *)

type tagged = { n : int (*@ field tag : int *) }

let same a b = (*@ ensures result -> a = b *) a == b
let first a _ = (*@ ensures result = a *) a
let on_lists (a : int list) b = (*@ ensures result -> a = b *) same a b
let without_comparing a b = (*@ ensures result.tag = a.tag *) first a b
let on_tagged a b = (*@ ensures result -> a.tag = b.tag *) same a b (* error: unsupported "ghost fields" *)
