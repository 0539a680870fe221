(* A borrow that costs nothing gives nothing. *)

(*@ lemma free_history k (a : int array)  ensures Borrow.shared k (a.(-1) |-> history _)
    lemma no_bounds k (a : int array)  requires Borrow.shared k (a.(-1) |-> history _)  ensures false (* error: postcondition *)
    lemma element k (a : int array)  requires Borrow.shared k (a.(-1) |-> _)  ensures false
    lemma costly k (a : int array)  ensures Borrow.shared k (a.(0) |-> _) (* error: postcondition *)
    lemma free_domain k (d : unit Domain.t)  ensures Borrow.shared k (Domain.joinable d true) *)

let may_raise d =
  (*@ requires Borrow.shared _ (Domain.joinable d true) *)
  Domain.join d (* error: exception *)

(* What a signature calls duplicable may be a fraction, which a borrow does not own. *)
module M : sig
  (*@ duplicable predicate some (r : int ref)
      lemma weaken k r  requires Borrow.shared k (r |-> 1)  ensures Borrow.shared k (some r) *)
end = struct
  (*@ predicate some (r : int ref) = r |->{_} 1 \/ r |-> 1 *)
end

(*@ lemma keeps k r  requires Borrow.shared k (r |-> 1)  ensures Borrow.shared k (M.some r)  proof M.weaken k r
    lemma owns k r  requires Borrow.shared k (M.some r)  ensures M.some r (* error: postcondition *) *)
