type shape = Dot | Square of int | Pair of shape * shape
type colour = Red | Green | Blue

let side s = (*@ requires s = Square ?n  ensures result = n *) match s with Square n -> n | _ -> assert false
let unreachable s = (*@ ensures true *) match s with Square n -> n | _ -> assert false (* error: assertion *)
let partial s = (*@ ensures true *) match s with Dot -> 0 | Square n -> n (* error: exception "Match_failure" *)
let refutable o = (*@ ensures true *) let (Some x) = o in x + 1 (* error: exception "None" *)
let third c = (*@ requires c <> Red ** c <> Green  ensures c = Blue *) ()
let second c = (*@ requires c <> Red  ensures c = Blue *) () (* error: postcondition "c = Green" *)
let guarded n = (*@ ensures 0 <= result *) match n with n when n < 0 -> -n | (0 | 1) as m -> m | n -> n
let swap (a, b) = (*@ ensures result = (b, a) *) (b, a)
let eta p = (*@ ensures result = p *) (fst p, snd p)
let strings s = (*@ requires s = "a"  ensures result *) s ^ "b" <> "" && s <> "b" && String.length s = 1
let unknown_string s = (*@ ensures result *) s = "a" (* error: postcondition *)
let head xs = (*@ requires xs <> []  ensures exists rest. xs = result :: rest *) List.hd xs
let head_of_any xs = (*@ ensures true *) List.hd xs (* error: exception "Failure" *)

type 'a pair = { left : 'a; right : 'a }

let with_left p x = (*@ ensures result.left = x ** result.right = p.right *) { p with left = x }
let identity x = (*@ ensures result = x *) x
let none = None

let at_two_types () =
  (*@ ensures result = (1, true) *)
  let pick a = function Some b -> b | None -> a in
  (pick (identity 1) none, pick (identity true) none)
