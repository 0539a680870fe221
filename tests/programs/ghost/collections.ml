(*@ function sum (n : int) : int = if n <= 0 then 0 else n + sum (n - 1)  ensures result >= n *)
(*@ lemma uses_the_law n ensures sum n >= n *)

(*@ function bad (n : int) : int = if n <= 0 then 0 else bad (n - 1)  ensures result >= n *) (* error: postcondition *)

(*@ lemma last (xs : 'a list) x ensures List.nth_opt (xs @ [ x ]) (List.length xs) = Some x *)
(*@ lemma first (xs : 'a list) x ensures List.nth_opt (xs @ [ x ]) 0 = Some x *) (* error: postcondition *)
(*@ lemma empty (xs : 'a list) requires List.length xs = 0  ensures xs = [] *)
(*@ lemma shifted (xs : 'a list) ys x i requires ys = x :: xs ** 0 <= i  ensures List.nth_opt ys (i + 1) = List.nth_opt xs i *)

(*@ lemma added (s : int Sets.t) ensures Sets.mem 1 (Sets.add 2 (Sets.add 1 s)) *)
(*@ lemma removed (s : int Sets.t) ensures Sets.mem 1 (Sets.remove 1 s) *) (* error: postcondition *)

(*@ lemma kept (m : (int, bool) Maps.t) ensures Maps.get (Maps.set m 1 true) 2 = Maps.get m 2 *)
(*@ lemma any_key (m : (int, bool) Maps.t) k ensures Maps.get (Maps.set m k true) 2 = Maps.get m 2 *) (* error: postcondition *)

(*@ type phase = Idle | Busy of int *)
(*@ lemma phases p requires p <> Idle  ensures match p with Busy _ -> true | Idle -> false *)
(*@ lemma one_phase p ensures p = Idle *) (* error: postcondition *)

(* The induction covers [f] and [h], so neither may use the law of [g], which uses theirs. *)
(*@ function f (n : int) : int = if n <= 0 then 0 else h (n - 1)  ensures n <= 0
    function g (n : int) : int = if n <= 0 then 0 else g (n - 1)  ensures f 1 < f 2 && f 2 < f 1 (* error: postcondition *)
    function h (n : int) : int = if n <= 0 then 0 else f (n - 1)  ensures g 1 < g 2 && g 2 < g 1 (* error: postcondition *) *)

(*@ lemma computes (a : int) b c ensures (([] @ [ a ]) @ [ b ]) @ [ c ] = [ a; b; c ] *)
(*@ lemma in_order (a : int) b ensures [ a ] @ [ b ] = [ b; a ] *) (* error: postcondition *)
(*@ lemma nil (xs : 'a list) ensures xs @ [] = xs *)
(*@ lemma back (xs : 'a list) ensures List.rev (List.rev xs) = xs  proof List.rev_rev xs *)
(*@ lemma unaided (xs : 'a list) ensures List.rev (List.rev xs) = xs *) (* error: postcondition "needs a lemma" *)

(*@ predicate from (n : int) xs = forall k. 0 <= k < List.length xs -> List.nth_opt xs k = Some (n + k) *)
(*@ lemma head_and_tail n x xs requires from n (x :: xs)  ensures x = n ** from (n + 1) xs *)
(*@ lemma same_start n x xs requires from n (x :: xs)  ensures from n xs *) (* error: postcondition *)
