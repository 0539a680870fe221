let clear r =
  (*@ requires r |->{1/2} _ *)
  r := 0

let swap a b =
  (*@ requires a |-> ?x ** b |-> ?y  ensures a |-> y ** b |-> x *)
  let t = !a in
  a := !b;
  b := t

let aliased () =
  (*@ ensures true *)
  let a = ref 1 in
  swap a a
