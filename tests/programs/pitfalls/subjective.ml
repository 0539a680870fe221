(* No name hides a subjective assertion from an invariant. The twins are in views.ml. *)

(*@ predicate cells (rs : int ref list) = match rs with [] -> true | r :: rest -> more r rest
    predicate more (r : int ref) (rest : int ref list) = cells rest ** r |-> _
    predicate wrapped (p : prop) = p
    predicate applied (p : int -> prop) = p 0
    predicate unknown (r : int ref) *)

(*@ invariant by_recursion rs = cells rs *) (* error: not-objective *)
(*@ invariant by_argument (r : int ref) = wrapped (r |-> _) *) (* error: not-objective *)
(*@ invariant by_function (r : int ref) = applied (fun n -> r |-> n) *) (* error: not-objective *)
(*@ invariant by_abstract_name r = unknown r *) (* error: not-objective *)
(*@ invariant by_range (a : int array) = forall i. 0 <= i < 2 -> a.(i) |->{_} 0 *) (* error: not-objective *)
(*@ invariant by_one_side (r : int ref) = true \/ r |-> _ *) (* error: not-objective *)
(*@ invariant by_calls (f : unit -> unit) = (calls f () ensures true) *) (* error: not-objective *)
(*@ invariant by_borrow (r : int ref) k = Borrow.shared k (r |-> _) *) (* error: not-objective *)
