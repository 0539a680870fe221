type answer = [ `Yes | `No ]
type reply = [ answer | `Count of int ]

let flip (a : answer) =
  (*@ ensures result <> a ** (result = `Yes \/ result = `No) *)
  match a with `Yes -> `No | `No -> `Yes

let size (r : reply) =
  (*@ ensures match r with `Count n -> result = n | #answer -> result = 1 *)
  match r with #answer -> 1 | `Count n -> n

let count n = (*@ ensures result = `Count (n + 1) *) `Count (n + 1)

let () =
  assert (flip `Yes = `No);
  assert (size (count 2) = 3 && size (flip `No :> reply) = 1)

let wrong_count n = (*@ ensures result = `Count n *) `Count (n + 1) (* error: postcondition *)

let[@warning "-8"] misses (r : reply) =
  (*@ ensures true *)
  match r with `Yes -> 1 | `Count n -> n (* error: exception *)

(* An open type may have tags that this file never names. *)
let other x = (*@ ensures result = 1 *) match x with `Yes | `No | `Count _ -> 1 | _ -> 2 (* error: postcondition *)

(* One tag may have arguments of several types. *)
let () = match (`Count true, `Count 1) with `Count b, `Count n -> assert (b && n = 1)
let narrow = function #answer as a -> flip a | `Count _ -> `No
let () = assert (narrow `Yes = `No)

let () = assert (count 0 = `Count 1 && count 1 <> `Count 1)
let heads = function [ `Yes ] -> 1 | _ :: _ -> 2 | [] -> 3
let () = assert (heads [ `Other ] = 2)

(* The logic has one type for all tags, so a ghost pattern shows nothing of a value. *)
(*@ function any (u : unit) : 'a *)

let absurd () =
  (*@ ensures true *)
  (*@ let `Yes = any (); let `No = any () *)
  assert false (* error: assertion *)
