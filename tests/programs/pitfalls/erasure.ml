(* Ghost code always ends, and has no effect that the code could see. The twins are in ghost_code.ml. *)

let rec hang () = (*@ ensures false *) hang ()
let rec spin n : int = spin n
let clear r = r := 0
let partial = function Some n -> n + 0

let calls_contract () = (*@ ensures false *) (*@ let x = hang () *) () (* error: ghost *)
let calls_recursive () = (*@ ensures false *) (*@ let x = spin 0 *) () (* error: ghost *)
let calls_writer r = (*@ requires r |-> 1 *) (*@ let x = clear r *) () (* error: ghost *)
let calls_partial () = (*@ ensures false *) (*@ let x = partial None *) () (* error: ghost *)
let calls_parameter f = (*@ ensures false *) (*@ let x = f () + 1 *) () (* error: ghost *)
let raises_out () = (*@ ensures false  raises Exit -> true *) (*@ let x : int = raise Exit *) () (* error: ghost *)
let missing_case o = (*@ ensures o <> None *) (*@ match o with Some 0 -> () | Some _ -> () *) () (* error: type "cover every value" *)
let refutable o = (*@ ensures o <> None *) (*@ let (Some x) = (o : int option) *) () (* error: type "cover every value" *)
let writes_element a = (*@ requires a.(0) |-> 0 *) (*@ a.(0) <- 1 *) () (* error: ghost *)
let writes_atomic a = (*@ requires a |=> 0 *) (*@ let x = Atomic.set a 1 *) () (* error: ghost *)
let reads_atomic a = (*@ requires a |=> 0 *) (*@ let x = Atomic.get a *) () (* error: ghost *)
let allocates () = (*@ ensures true *) (*@ let r = ref 0 *) () (* error: ghost *)
