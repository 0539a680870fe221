(* The frontend types each use by its format, which must be a literal. *)

external printf : string -> 'a = "%printf"
external sprintf : string -> 'a = "%sprintf"
