type 'a t = 'a list = [] | ( :: ) of 'a * 'a list

(*@ function length (xs : 'a list) : int = list_length xs
    function nth_opt (xs : 'a list) (i : int) : 'a option = list_nth_opt xs i

    function rev (xs : 'a list) : 'a list =
      match xs with [] -> [] | x :: rest -> rev rest @ [ x ]
    ensures length result = length xs *)

(*@ lemma append_assoc (xs : 'a list) ys zs ensures (xs @ ys) @ zs = xs @ (ys @ zs)
      proof match xs with [] -> () | _ :: rest -> append_assoc rest ys zs *)

(*@ lemma rev_of_append (xs : 'a list) ys ensures rev (xs @ ys) = rev ys @ rev xs
      proof match xs with
        | [] -> ()
        | x :: rest -> rev_of_append rest ys; append_assoc (rev ys) (rev rest) [ x ] *)

(*@ lemma rev_rev (xs : 'a list) ensures rev (rev xs) = xs
      proof match xs with [] -> () | x :: rest -> rev_rev rest; rev_of_append (rev rest) [ x ] *)

let rec length xs =
  (*@ ensures result = length xs ** 0 <= result *)
  match xs with [] -> 0 | _ :: rest -> 1 + length rest

let rec _rev_onto front back =
  (*@ ensures result = rev front @ back *)
  match front with
  | [] -> back
  | x :: rest -> (*@ append_assoc (rev rest) [ x ] back *) _rev_onto rest (x :: back)

let rev xs = (*@ ensures result = rev xs *) _rev_onto xs []

(* A call that supplies no [r] runs the body, which on known lists gives a known list. *)
let rec rev_append front back =
  (*@ given r : 'a list -> prop  requires r (rev front @ back)  ensures r result *)
  match front with
  | [] -> back
  | x :: rest ->
      (*@ append_assoc (rev rest) [ x ] back *)
      (*@ with r = r *) rev_append rest (x :: back)

let append front back = front @ back

let rec nth_opt xs i =
  (*@ requires 0 <= i  ensures result = nth_opt xs i *)
  if i < 0 then invalid_arg "List.nth"
  else match xs with [] -> None | x :: rest -> if i = 0 then Some x else nth_opt rest (i - 1)

let hd = function x :: _ -> x | [] -> failwith "hd"
let tl = function _ :: rest -> rest | [] -> failwith "tl"
let cons x rest = x :: rest
let singleton x = [ x ]
let is_empty = function [] -> true | _ :: _ -> false
let nth xs i = match nth_opt xs i with Some x -> x | None -> failwith "nth"
