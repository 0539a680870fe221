let in_range a n = (*@ requires 0 <= a ** 0 < n  ensures 0 <= result < n *) a mod n
let negative a n = (*@ requires 0 < n  ensures 0 <= result *) a mod n (* error: postcondition *)
let period a n = (*@ requires 0 <= a ** 0 < n  ensures result = a mod n *) (a + n) mod n
let no_period a n = (*@ requires 0 < n  ensures result = a mod n *) (a + n) mod n (* error: postcondition *)
let apart a b n = (*@ requires 0 <= a < b < a + n *) assert (a mod n <> b mod n)
let a_turn_apart a b n = (*@ requires 0 <= a < b <= a + n *) assert (a mod n <> b mod n) (* error: assertion *)
let exact a n = (*@ requires a = -7 ** n = 3  ensures result = -1 *) a mod n
