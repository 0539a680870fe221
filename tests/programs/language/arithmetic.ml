let toward_zero x = (*@ requires x = -7  ensures result = (-3, -1, 3, -1) *) (x / 2, x mod 2, x / -2, x mod -2)
let folded () = (*@ ensures result = (-3, -1, -3, 1) *) (-7 / 2, -7 mod 2, 7 / -2, 7 mod -2)
let floors x = (*@ requires x = -7  ensures result = -4 *) x / 2 (* error: postcondition "x = -7" *)
let in_range x n = (*@ requires 0 <= x ** 0 < n  ensures 0 <= result < n *) x mod n
let negative x = (*@ ensures 0 <= result *) x mod 4 (* error: postcondition *)
let by_zero x y = (*@ ensures true *) x / y (* error: division "y = 0" *)
let mod_zero x y = (*@ ensures true *) x mod y (* error: division *)
let guarded x y = (*@ ensures true *) y <> 0 && x / y > 0
let extremes a b = (*@ ensures a <= result ** b <= result ** result = max a b *) if a < b then b else a
let large () = (*@ ensures 0 < result *) max_int * max_int * max_int * max_int
