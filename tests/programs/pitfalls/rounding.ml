(* Constants, terms and rewritten quotients round as the code does. *)

let constant () = (*@ ensures result = -3 *) -7 / 2
let constant_floor () = (*@ ensures result = -4 *) -7 / 2 (* error: postcondition *)
let remainder () = (*@ ensures result = -1 *) -7 mod 2
let remainder_euclid () = (*@ ensures result = 1 *) -7 mod 2 (* error: postcondition *)
let in_a_term () = (*@ ensures -7 / 2 = -3 ** 7 mod (-2) = 1 *) ()
let floor_in_a_term () = (*@ ensures -7 / 2 = -4 || 7 mod (-2) = -1 *) () (* error: postcondition *)
let shift_of_natural x = (*@ requires 0 <= x  ensures result = x asr 1 *) x / 2
let shift_of_any x = (*@ ensures result = x asr 1 *) x / 2 (* error: postcondition *)
let mask_of_natural x = (*@ requires 0 <= x  ensures result = x land 3 *) x mod 4
let mask_of_any x = (*@ ensures result = x land 3 *) x mod 4 (* error: postcondition *)
let sum_of_natural x = (*@ requires 0 <= x  ensures result = x / 2 + 1 *) (x + 2) / 2
let sum_of_any x = (*@ ensures result = x / 2 + 1 *) (x + 2) / 2 (* error: postcondition *)
let zero_over_one x = (*@ requires x <> 0 *) 0 / x
let zero_over_any x = (*@ ensures true *) 0 / x (* error: division *)
let unused_quotient x = (*@ ensures true *) 0 * (1 mod x) (* error: division *)
