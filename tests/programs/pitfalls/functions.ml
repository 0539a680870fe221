(* What is known of a function holds under its conditions, and at its own type. *)

(*@ function root (n : int) : int  ensures 0 <= n -> result * result <= n
    function share_of_ten (n : int) : int = 10 / n

    lemma inside_the_law n requires 0 <= n  ensures root n * root n <= n
    lemma outside_the_law n ensures root n * root n <= n (* error: postcondition *)

    lemma by_two ensures share_of_ten 2 = 5
    lemma by_zero ensures share_of_ten 0 = 0 (* error: postcondition *)
    lemma remainder_by_zero (n : int) ensures n mod 0 = n (* error: postcondition *)
    lemma zero_over_any (n : int) ensures 0 / n = 0 (* error: postcondition *)
    lemma over_itself (n : int) ensures n / n = 1 (* error: postcondition *) *)

(*@ function size (xs : 'a list) : int *)

(*@ lemma at_one_type requires size ([] : int list) = 1  ensures size ([] : int list) = 1
    lemma at_two_types requires size ([] : int list) = 1  ensures size ([] : bool list) = 1 (* error: postcondition *) *)

(*@ function single (xs : 'a list) : bool = forall x y : 'a. x = y *)

(*@ lemma of_unit ensures single ([] : unit list) *)
(*@ lemma of_bool requires single ([] : unit list)  ensures single ([] : bool list) *) (* error: postcondition *)
(*@ lemma of_any (xs : 'a list) ensures not (single xs) *) (* error: postcondition *)

(*@ predicate marked (xs : 'a list) *)

(*@ lemma same_mark requires marked ([] : int list)  ensures marked ([] : int list)
    lemma other_mark requires marked ([] : int list)  ensures marked ([] : bool list) (* error: postcondition *) *)
