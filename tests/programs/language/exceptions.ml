exception Empty
exception Code of int

let take r =
  (*@ requires r |-> ?n  ensures r |-> n - 1 ** 0 < n  raises Empty -> r |-> n ** n <= 0 *)
  if !r <= 0 then raise Empty;
  decr r

let wrong_clause r =
  (*@ requires r |-> ?n  raises Empty -> r |-> n *)
  decr r;
  raise Empty (* error: exception "raises" *)

let caught r = (*@ requires r |-> 0  ensures r |-> 0 *) try take r with Empty -> ()
let other_handler r = (*@ requires r |-> 0 *) try take r with Not_found -> () (* error: exception "`Empty`" *)
let cannot_raise r = (*@ requires r |-> 1  ensures r |-> 0 *) take r
let payload n = (*@ ensures false  raises Code m -> m = n + 1 *) raise (Code (n + 1))
let read_payload () = (*@ ensures result = 3 *) try payload 2 with Code m -> m
let by_match r = (*@ requires r |-> ?n  ensures result = (0 < n) *) match take r with () -> true | exception Empty -> false

let arms_are_outside r =
  (*@ requires r |-> 1 *)
  match take r with () -> raise Empty | exception Empty -> () (* error: exception *)

let any_exception e = (*@ raises Empty -> true *) raise e (* error: exception *)

let out_of_a_loop r other =
  (*@ requires r |-> 0 ** other |-> 1  ensures r |-> 3 ** other |-> 1 *)
  try
    while true do
      (*@ invariant r |-> ?n ** n <= 3 *)
      if !r = 3 then raise Exit;
      incr r
    done
  with Exit -> ()
