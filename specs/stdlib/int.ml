type t = int

external neg : int -> int = "%negint"
external add : int -> int -> int = "%addint"
external sub : int -> int -> int = "%subint"
external mul : int -> int -> int = "%mulint"
external div : int -> int -> int = "%divint"
external rem : int -> int -> int = "%modint"
external logand : int -> int -> int = "%andint"
external logor : int -> int -> int = "%orint"
external logxor : int -> int -> int = "%xorint"
external shift_left : int -> int -> int = "%lslint"
external shift_right : int -> int -> int = "%asrint"
external shift_right_logical : int -> int -> int = "%lsrint"
external mix : int -> int -> int = "hash"

let zero = 0
let one = 1
let minus_one = -1
let max_int = max_int
let min_int = min_int
let succ n = n + 1
let pred n = n - 1
let abs n = abs n
let lognot n = lnot n
let equal (a : int) b = a = b
let compare (a : int) b = compare a b
let min (a : int) b = min a b
let max (a : int) b = max a b
let to_string n = string_of_int n

(*@ function _hash (seed : int) (n : int) : int *)

let seeded_hash seed n =
  (*@ trusted  ensures result = _hash seed n ** 0 <= result < 1073741824 *)
  mix seed n

let hash n = seeded_hash 0 n
