(* Labelled arguments go to their parameters in any order, and an optional one has its default. *)
let sub ~from ~amount = from - amount
let scale ?(by = 2) ?plus x = (x * by) + match plus with Some n -> n | None -> 0
let range ?(first = 0) ?(last = first + 10) () = last - first
let twice f x = f (f x)

let () =
  assert (sub ~amount:1 ~from:5 = 4);
  assert (sub 5 1 = 4);
  let from = 7 in
  let minus_two = sub ~amount:2 in
  assert (minus_two ~from = 5);
  assert (scale 3 = 6 && scale ~by:3 3 = 9 && scale 3 ~plus:1 = 7);
  assert (scale ?by:None ?plus:(Some 1) 1 = 3);
  assert (3 |> scale ~plus:1 = 7 && (scale ~by:5 @@ 1) = 5);
  assert (range ~first:5 () = 10 && range ~last:3 () = 3);
  assert (twice scale 1 = 4)

let wrong_order () = (*@ ensures result = 4 *) sub ~amount:5 ~from:1 (* error: postcondition *)
let wrong_default () = (*@ ensures result = 3 *) scale 3 (* error: postcondition *)

(* In a contract, an optional parameter is the option that was passed. *)
let add ?(step = 1) ~into:r () =
  (*@ requires r |-> ?n  ensures r |-> n + (match step with Some k -> k | None -> 1) *)
  r := !r + step

let client () =
  (*@ ensures result = 6 *)
  let into = ref 0 in
  add ~into ();
  add () ~step:5 ~into;
  !into

let skips_the_default ?(step = 1) r =
  (*@ requires r |-> ?n  ensures r |-> n + 1 *)
  r := !r + step (* error: postcondition *)

(* The arguments of a partial application are evaluated at once, and only once. *)
let evaluated_once () =
  (*@ ensures result = 1 *)
  let count = ref 0 in
  let later = sub ~amount:(incr count; 1) in
  ignore (later ~from:1);
  ignore (later ~from:2);
  !count

(* A pipe is a second application, so the first gives its argument to [x]. *)
let minus ~a x = a - x
let piped () = (*@ ensures result = 4 *) 5 |> minus 1
let not_joined () = (*@ ensures result = -4 *) 5 |> minus 1 (* error: postcondition *)

(* A default waits for the argument of a final [function]. *)
let late_default () =
  (*@ ensures result = 1 *)
  let r = ref 0 in
  let f ?(x = !r) k = function y -> x + k + y in
  let g = f 0 in
  r := 1;
  g 0

(* Code between parameters runs when OCaml runs it. *)
let dropped () =
  (*@ ensures result = 2 *)
  let r = ref 0 in
  let f ?x = incr r; fun () -> ignore (x : int option) in
  List.iter f [ (); () ];
  !r

let early () =
  (*@ ensures result = 1 *)
  let r = ref 0 in
  let f ~a = incr r; fun ~b ~c -> a + b + c in
  let g = f ~c:2 in
  let h = g ~a:1 in
  ignore h;
  !r
