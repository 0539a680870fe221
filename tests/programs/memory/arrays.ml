let get a i = (*@ requires a.(i) |-> ?x  ensures result = x *) a.(i)
let get_next (a : int array) i = (*@ requires a.(i) |-> _ *) a.(i + 1) (* error: bounds *)

let get_other (a : int array) i =
  (*@ requires a.(i) |-> _ ** 0 < i *)
  a.(0) (* error: no-permission "a.(0)" *)

let literal () =
  (*@ ensures result = 5 *)
  let a = [| 1; 2; 3 |] in
  a.(0) <- a.(1);
  a.(0) + a.(2)

let any_of_literal i = (*@ requires 0 <= i < 3  ensures 1 <= result <= 3 *) [| 1; 2; 3 |].(i)
let past_literal i = (*@ requires 0 <= i <= 3 *) [| 1; 2; 3 |].(i) (* error: bounds "the index = 3" *)

let made n =
  (*@ requires 0 < n  ensures result = 7 *)
  let a = Array.make n 7 in
  a.(n - 1)

let negative_size n = (*@ ensures true *) Array.make n 0 (* error: precondition *)
let squares () = (*@ ensures result = 4 *) (Array.init 5 (fun i -> i * i)).(2)
let flags () = (*@ ensures result = 0 *) Atomic.get (Array.init 2 (fun _ -> Atomic.make 0)).(1)
let domains () = (*@ ensures true *) Array.iter Domain.join (Array.init 3 (fun _ -> Domain.spawn ignore))
