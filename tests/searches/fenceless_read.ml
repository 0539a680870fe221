(* explore => unsupported *)

let () = print_int (Multicore_magic.fenceless_get (Atomic.make 0))
