let positive n = (*@ requires 0 < n  ensures 1 < result *) n + 1
let caller () = (*@ ensures 1 < result *) positive 1
let bad_argument () = (*@ ensures true *) positive 0 (* error: precondition *)
let contract_only () = (*@ ensures result = 2 *) positive 1 (* error: postcondition *)

let double r = r := 2 * !r
let in_place r = (*@ requires r |-> 2  ensures r |-> 4 *) double r
let takes (r : int ref) = (*@ requires r |-> _ *) ()
let given_away r = (*@ requires r |-> 1 *) takes r; !r (* error: no-permission *)

let twice f x = f (f x)
let higher_order () = (*@ ensures result = 4 *) twice (twice (fun n -> n + 1)) 0
let partial () = (*@ ensures result = 5 *) let add a b = a + b in let add2 = add 2 in add2 3
let chosen c = (*@ ensures result = if c then 1 else -1 *) (if c then succ else pred) 0
let stored () = (*@ ensures result = 2 *) let r = ref pred in r := succ; !r 1
let over_a_literal r = (*@ requires r |-> 0  ensures r |-> 6 *) List.iter (fun n -> r := !r + n) [ 1; 2; 3 ]

let counter () =
  (*@ ensures result = 2 *)
  let r = ref 0 in
  let tick () = (*@ requires r |-> ?n  ensures r |-> n + 1 *) incr r in
  tick ();
  tick ();
  !r

let closure_owns_nothing () =
  (*@ ensures true *)
  let r = ref 0 in
  fun () -> (*@ ensures true *) incr r (* error: no-permission *)

let unused_closure () =
  (*@ ensures true *)
  let _never () = (*@ ensures false *) () in (* error: postcondition *)
  ()

let local_recursion n =
  (*@ requires 0 <= n  ensures result = n *)
  let rec up k = (*@ requires k <= n  ensures result = n *) if k = n then k else up (k + 1) in
  up 0

let rec even n = (*@ requires 0 <= n  ensures result = (n mod 2 = 0) *) n = 0 || odd (n - 1)
and odd n = (*@ requires 0 <= n  ensures result = (n mod 2 = 1) *) n <> 0 && even (n - 1)

let believed () = (*@ trusted  ensures result = 1 *) 2
let believer () = (*@ ensures result = 1 *) believed ()
