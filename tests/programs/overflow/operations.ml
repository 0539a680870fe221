(* Each operation of real code must stay within 63 bits. *)

let next x = (*@ requires x < max_int  ensures result = x + 1 *) x + 1
let any_next x = (*@ ensures true *) x + 1 (* error: overflow "x = 4611686018427387903" *)
let gap x y = (*@ requires 0 <= x ** 0 <= y *) x - y
let any_gap x y = (*@ requires 0 <= x *) x - y (* error: overflow *)
let triple x = (*@ requires 0 <= x <= max_int / 3 *) 3 * x
let any_triple x = (*@ requires 0 <= x <= max_int / 2 *) 3 * x (* error: overflow *)
let ratio x y = (*@ requires 0 < y *) x / y
let any_ratio x y = (*@ requires y <> 0 *) x / y (* error: overflow *)
let size x = (*@ requires x <> min_int  ensures 0 <= result *) abs x
let any_size x = (*@ ensures 0 <= result *) abs x (* error: overflow *)
let any_pred x = (*@ ensures true *) pred x (* error: overflow *)
let complement x = (*@ ensures true *) lnot x
let bit k = (*@ requires 0 <= k <= 61 *) 1 lsl k
let sign_bit k = (*@ requires 0 <= k <= 62 *) 1 lsl k (* error: overflow *)
let middle low high = (*@ requires 0 <= low <= high *) low + ((high - low) / 2)
let naive_middle low high = (*@ requires 0 <= low <= high *) (low + high) / 2 (* error: overflow *)
let guarded x = (*@ ensures true *) match x with n when n + 1 > 0 -> 1 | _ -> 0 (* error: overflow *)
let tick c = (*@ requires c |=> ?n ** n < 10  ensures c |=> n + 1 *) Atomic.incr c
let any_tick c = (*@ requires c |=> ?n  ensures c |=> n + 1 *) Atomic.incr c (* error: overflow *)
let any_decr r = (*@ requires r |-> _ *) decr r (* error: overflow *)

let to_the_end () =
  (*@ ensures true *)
  for i = max_int - 1 to max_int do
    ignore (i - 1)
  done;
  assert false (* error: assertion *)

let past_the_end n =
  (*@ ensures true *)
  for i = 0 to n do
    ignore (i + 1) (* error: overflow *)
  done

let largest = max_int - 1 + 1
let too_large = max_int + 1 (* error: overflow *)
