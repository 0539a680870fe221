let die () = (*@ ensures 1 <= result <= 6 *) 1 + Random.int 6
let loaded () = (*@ ensures result < 5 *) Random.int 6 (* error: postcondition *)
let no_range n = (*@ requires 0 <= n < 9 *) Random.int n (* error: exception *)
let hash (x : int * string) = (*@ ensures result *) Hashtbl.hash x = Hashtbl.hash x
let mutable_hash (x : int ref) = (*@ ensures true *) Hashtbl.hash x (* error: unsupported *)
let cores () = (*@ ensures 0 < result *) Domain.recommended_domain_count ()
let one_core () = (*@ ensures result = 1 *) Domain.recommended_domain_count () (* error: postcondition *)
let width () = (*@ ensures result = 63 *) Sys.opaque_identity Sys.int_size
let system () = (*@ ensures result *) Sys.unix (* error: postcondition *)

let again f =
  (*@ requires (calls f () ensures false raises Exit -> true)  raises Exit -> true *)
  try f () with e -> Printexc.raise_with_backtrace e (Printexc.get_raw_backtrace ())

let own_state () = (*@ ensures result < 3 *) Random.State.int (Random.State.make_self_init ()) 3
let shared_state s = (*@ ensures true *) Random.State.bool s (* error: no-permission *)
