(* Bit operations are the machine's. *)

let constants () =
  (*@ ensures true *)
  assert (12 land 10 = 8 && 12 lor 10 = 14 && 12 lxor 10 = 6 && lnot 5 = -6);
  assert (1 lsl 62 = min_int && -1 lsr 1 = max_int && -7 asr 1 = -4)

let parity x = (*@ ensures result = 0 <-> x mod 2 = 0 *) x land 1
let low x = (*@ requires 0 <= x  ensures result = x mod 8 *) 7 land x
let low_of_negative x = (*@ ensures result = x mod 8 *) x land 7 (* error: postcondition *)
let aligned x = (*@ ensures result mod 8 = 0 ** x <= result < x + 8 *) (x + 7) land lnot 7
let half x = (*@ requires 0 <= x  ensures result = x / 2 *) x lsr 1
let half_of_negative x = (*@ ensures result = x / 2 *) x asr 1 (* error: postcondition *)
let unsigned x = (*@ ensures 0 <= result *) x lsr 1
let double x = (*@ requires 0 <= x <= max_int / 2  ensures result = 2 * x *) x lsl 1
let wraps x = (*@ requires 0 <= x <= max_int  ensures 0 <= result *) x lsl 1 (* error: postcondition *)
let union x y = (*@ requires 0 <= x < 256 ** 0 <= y < 256  ensures x <= result < 256 *) x lor y
let differs x y = (*@ ensures 0 <= result *) x lxor y (* error: postcondition *)
let shrinks x k = (*@ requires 0 <= x ** 0 <= k < 63  ensures 0 <= result <= x *) x lsr k
let any_count x k = (*@ requires 0 <= x  ensures 0 <= result *) x lsr k (* error: postcondition *)
let too_far () = (*@ ensures true *) assert (1 lsl 64 = 1 lsl 64) (* error: assertion *)

(*@ function is_power (n : int) : bool = n > 0 && n land (n - 1) = 0 *)

let bit k = (*@ requires 0 <= k <= 61  ensures is_power result ** k < result *) 1 lsl k
let sign_bit k = (*@ requires 0 <= k <= 62  ensures is_power result *) 1 lsl k (* error: postcondition *)
let next_bit k = (*@ requires 0 <= k < 61  ensures result = 2 * (1 lsl k) *) 1 lsl (k + 1)
let grow n = (*@ requires is_power n  ensures is_power result *) 2 * n
let grow_by_shift n = (*@ requires is_power n ** n < 1 lsl 61  ensures is_power result *) n lsl 1
let shrink n = (*@ requires is_power n ** n > 1  ensures is_power result *) n / 2
let triple n = (*@ requires is_power n  ensures is_power result *) 3 * n (* error: postcondition *)
let sixteen n = (*@ requires n = 16  ensures is_power result *) n

let rec round_up n k =
  (*@ requires is_power n  ensures is_power result ** k <= result *)
  if k <= n then n else round_up (n + n) k

type ring = { slots : int array; mask : int }

(*@ predicate shaped (r : ring) =
      is_power (Array.length r.slots) ** r.mask = Array.length r.slots - 1 *)

let create e =
  (*@ requires 0 <= e <= 30  ensures shaped result *)
  let size = 1 lsl e in
  { slots = Array.make size 0; mask = size - 1 }

let remainder r i =
  (*@ requires shaped r ** 0 <= i  ensures result = i mod Array.length r.slots *)
  r.mask land i

let two_slots r i j =
  (*@ requires shaped r ** i < j <= i + r.mask
      requires forall k. 0 <= k < Array.length r.slots -> r.slots.(k) |-> _ *)
  r.slots.(i land r.mask) <- 1;
  r.slots.(r.mask land j) <- 2;
  assert (r.slots.(i land r.mask) = 1);
  assert (r.slots.((i + r.mask + 1) land r.mask) = 1)

let any_mask m i j =
  (*@ requires 0 <= i < j <= m *)
  assert (i land m <> j land m) (* error: assertion *)

(* The laws of a shift agree on a number that is too big for the machine. *)
(*@ lemma no_shift (k : int) requires k = 0 ensures (max_int + 1) lsl k = max_int + 1 *)
(*@ lemma no_shift_is_possible (k : int) requires (max_int + 1) lsl k > 0 ensures k <> 0 *) (* error: postcondition *)
