(*@ lemma copies k p  requires Borrow.shared k p  ensures Borrow.shared k p ** Borrow.shared k p
    lemma owns k p  requires Borrow.active k ** Borrow.shared k p  ensures p (* error: postcondition *)
    lemma without_lending k p  requires Borrow.active k ** p  ensures Borrow.shared k p (* error: postcondition *)

    lemma shortens k j p  requires Borrow.shared k p  ensures Borrow.shared (Borrow.meet k j) p
    lemma lengthens k j p  requires Borrow.shared (Borrow.meet k j) p  ensures Borrow.shared k p (* error: postcondition *)

    lemma ends_twice p  requires p
      proof let k = Borrow.start p; Borrow.finish k; Borrow.finish k (* error: precondition *)

    lemma ends_within_another j p  requires p ** Borrow.active j
      proof let k = Borrow.start p; Borrow.both k j; Borrow.finish k (* error: precondition *)

    lemma ends_after_another j p  requires p ** Borrow.active j  ensures p ** Borrow.active j
      proof let k = Borrow.start p; Borrow.both k j; Borrow.apart k j; Borrow.finish k

    lemma copies_the_lifetime k  requires Borrow.active k
      proof Borrow.apart k k (* error: precondition *)

    lemma borrowed_lifetime k j p  requires Borrow.active k ** Borrow.shared k (Borrow.active j ** Borrow.lent j p)
      proof Borrow.finish j (* error: precondition *) *)

(* What is borrowed lies apart from what is owned, but two borrows may overlap. *)
(*@ lemma agrees k (g : int ghost_ref) x y
      requires Borrow.shared k (g |->{1/2} x) ** g |->{1/2} y ** Borrow.active k  ensures x = y

    lemma agrees_when_over k (g : int ghost_ref) x y (* error: postcondition *)
      requires Borrow.shared k (g |->{1/2} x) ** g |->{1/2} y  ensures x = y

    lemma lies_apart k (g : int ghost_ref)  requires Borrow.active k ** Borrow.shared k (g |-> 1) ** g |->{1/2} _  ensures false

    lemma overlaps k (g : int ghost_ref) x y (* error: postcondition *)
      requires Borrow.active k ** Borrow.shared k (g |-> x ** g |-> y)  ensures false

    lemma two_agree k (g : int ghost_ref) x y
      requires Borrow.active k ** Borrow.shared k (g |-> x ** g |-> y)  ensures x = y

    lemma less k (g : int ghost_ref)  requires Borrow.shared k (g |-> 1)  ensures Borrow.shared k (g |->{1/2} 1)
    lemma more k (g : int ghost_ref)  requires Borrow.shared k (g |->{1/2} 1)  ensures Borrow.shared k (g |-> 1) (* error: postcondition *)

    lemma freezes k (g : int ghost_ref) (* error: postcondition *)
      requires Borrow.active k ** Borrow.shared k (g |-> 1)  ensures Borrow.shared k (g |->{_} 1) *)

(*@ invariant fixed (g : int ghost_ref) = g |-> 1 *)

(*@ lemma has_the_instance k g  requires Borrow.shared k (fixed g)  ensures fixed g
    lemma shares_a_borrow k g  requires Borrow.active k ** Borrow.shared k (g |-> 1)  ensures Borrow.shared k (fixed g) (* error: postcondition *) *)

let under_both r =
  (*@ requires Borrow.active (Borrow.meet ?k _) ** Borrow.shared k (r |-> 1)  ensures result = 1 *)
  !r

let under_one r =
  (*@ requires Borrow.active ?k ** Borrow.shared (Borrow.meet k _) (r |-> 1) *)
  !r (* error: no-permission *)
