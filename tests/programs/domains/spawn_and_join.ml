let joined () =
  (*@ ensures result = 3 *)
  let r = ref 0 in
  r := 1;
  let d = Domain.spawn (fun () -> (*@ requires r |-> 1  ensures r |-> 2 ** result = 1 *) incr r; 1) in
  let n = Domain.join d in
  n + !r

let before_join () =
  (*@ ensures true *)
  let r = ref 0 in
  let _ = Domain.spawn (fun () -> (*@ requires r |-> 0  ensures r |-> 1 *) r := 1) in
  !r (* error: no-permission *)

let clear r () = (*@ requires r |-> _  ensures r |-> 0 *) r := 0

let two_writers r =
  (*@ requires r |-> _ *)
  let a = Domain.spawn (clear r) in
  let b = Domain.spawn (clear r) in (* error: precondition *)
  (a, b)

let two_readers r =
  (*@ requires r |-> 1  ensures r |-> 2 *)
  let read () = (*@ requires r |->{1/2} 1  ensures r |->{1/2} 1 ** result = 1 *) !r in
  let a = Domain.spawn read and b = Domain.spawn read in
  r := Domain.join a + Domain.join b

let second_join r =
  (*@ requires r |-> _  ensures r |-> 0 *)
  let d = Domain.spawn (clear r) in
  Domain.join d;
  Domain.join d

let second_join_gives_nothing r =
  (*@ requires r |-> _  ensures r |-> 0 ** r |-> 0 *)
  let d = Domain.spawn (clear r) in
  Domain.join d;
  Domain.join d (* error: postcondition *)

let no_contract () = (*@ ensures result = 2 *) Domain.join (Domain.spawn (fun () -> let r = ref 1 in incr r; !r))
let no_contract_needs_an_owner r = (*@ ensures true *) Domain.spawn (fun () -> r := 1) (* error: no-permission *)

let never_ends () =
  (*@ ensures false *)
  let rec spin () = (*@ ensures false *) spin () in
  ignore (Domain.spawn spin) (* error: postcondition *)

let view_of_child a r =
  (*@ requires a |=> 0 carries ?v ** r |-> 1 at v  ensures result = 1 *)
  Domain.join (Domain.spawn (fun () -> (*@ requires a |=> 0 carries v  ensures seen v *) ignore (Atomic.get a)));
  !r

let fail () = (*@ raises Exit -> true *) raise Exit
let reraised () = (*@ ensures true *) Domain.join (Domain.spawn fail) (* error: exception "`Exit`" *)
let caught () = (*@ ensures true *) try Domain.join (Domain.spawn fail) with Exit -> ()
let raises_unannounced () = (*@ ensures true *) Domain.spawn (fun () -> raise Exit) (* error: exception *)

let reraised_again () =
  (*@ ensures true *)
  let d = Domain.spawn fail in
  (try Domain.join d with Exit -> ());
  Domain.join d (* error: exception *)

let start r = (*@ requires r |-> _  ensures Domain.joinable result (r |-> 0) *) Domain.spawn (clear r)
let start_other r = (*@ requires r |-> _  ensures Domain.joinable result (r |-> 1) *) Domain.spawn (clear r) (* error: postcondition *)
let finish (d : unit Domain.t) = (*@ requires Domain.joinable d ?p  ensures p *) Domain.join d
let both r = (*@ requires r |-> _  ensures result = 0 *) finish (start r); !r
let unknown_domain (d : unit Domain.t) = (*@ ensures true *) Domain.join d (* error: exception *)
