(*@ function sum (n : int) : int = if n <= 0 then 0 else n + sum (n - 1)

    lemma gauss (n : int) requires 0 <= n ensures 2 * sum n = n * (n + 1)
      decreases n proof if n > 0 then gauss (n - 1)

    lemma computes ensures sum 10 = 55 *)

(*@ function count (xs : 'a list) : int = match xs with [] -> 0 | _ :: rest -> 1 + count rest

    lemma count_is_natural (xs : 'a list) ensures 0 <= count xs
      proof match xs with [] -> () | _ :: rest -> count_is_natural rest *)

(*@ function ackermann (m : int) (n : int) : int =
      if m <= 0 then n + 1
      else if n <= 0 then ackermann (m - 1) 1
      else ackermann (m - 1) (ackermann m (n - 1))
    decreases m, n *)

(*@ function even (n : int) : bool = n <= 0 || odd (n - 1)
    function odd (n : int) : bool = 0 < n && even (n - 1) *)

(*@ function liar (n : int) : int = liar n + 1 *) (* error: termination *)
(*@ lemma from_liar ensures liar 0 = liar 0 + 1 *) (* error: postcondition *)
(*@ function unbounded (n : int) : int = if n = 0 then 0 else unbounded (n - 1) *) (* error: termination *)
(*@ lemma down (n : int) ensures false decreases n proof down (n - 1) *) (* error: termination *)
(*@ lemma same_list (xs : int list) ensures false proof same_list xs *) (* error: termination *)
(*@ lemma ping (n : int) ensures false proof pong n lemma pong (n : int) ensures false proof ping n *) (* error: termination, termination *)

(* Each parameter falls at one call, but no measure at both. *)
(*@ function swing (a : int) (b : int) : int = if a <= 0 || b <= 0 then 0 else swing (a - 1) (b + 1) + swing (a + 1) (b - 1) *) (* error: termination *)

type endless = Loop of endless

(*@ lemma no_base_case (x : endless) ensures false proof match x with Loop y -> no_base_case y *) (* error: termination *)

let rec total n = (*@ requires 0 <= n  ensures result = sum n *) if n = 0 then 0 else n + total (n - 1)
let closed_form n = (*@ requires 0 <= n  ensures 2 * result = n * (n + 1) *) (*@ gauss n *) total n
let outside_precondition n = (*@ ensures true *) (*@ gauss n *) () (* error: precondition *)
let lengths (xs : int list) = (*@ ensures result = List.length xs + 1 *) List.length (0 :: xs)
