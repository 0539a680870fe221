(*@ predicate only g (x : int) = Ghost.own g (Excl.Only x) *)

(*@ lemma round_trip g  requires only g 1  ensures only g 1
      proof let d = Frac.make g (Excl.Only 1);
            assert Frac.share d (Excl.Only 1) (1/3) ** Frac.share d (Excl.Only 1) (2/3);
            Frac.finish d

    lemma keeps_the_base g  requires only g 1  ensures only g 1
      proof let d = Frac.make g (Excl.Only 1) (* error: postcondition *)

    lemma refines_nothing g  proof let d = Frac.make g (Excl.Only 1) (* error: precondition *)

    lemma half_is_not_enough d g  requires Ghost.refines d g ** Frac.share d (Excl.Only 1) (1/2)
      proof Ghost.exchange d (Frac.Share (Excl.Only 1, 1/2)) Frac.Nothing g Excl.Nothing (Excl.Only 1) (* error: precondition *)

    lemma another_base d g h  requires Ghost.refines d g ** Frac.share d (Excl.Only 1) 1
      proof Ghost.exchange d (Frac.Share (Excl.Only 1, 1)) Frac.Nothing h Excl.Nothing (Excl.Only 1) (* error: precondition *)

    lemma changes_on_the_way d g  requires Ghost.refines d g ** Frac.share d (Excl.Only 1) 1  ensures only g 2
      proof Ghost.exchange d (Frac.Share (Excl.Only 1, 1)) Frac.Nothing g Excl.Nothing (Excl.Only 2)

    lemma changes_an_agreement d g  requires Ghost.refines d g ** Frac.share d (Agree.Known 1) 1
      proof Ghost.exchange d (Frac.Share (Agree.Known 1, 1)) Frac.Nothing g Agree.Nothing (Agree.Known 2) (* error: precondition *)

    lemma changes_what_is_stored d  requires Frac.share d (Agree.Known 1) 1
      proof Ghost.update d (Frac.Share (Agree.Known 1, 1)) (Frac.Share (Agree.Known 2, 1)) (* error: precondition *)

    lemma counts g  requires only g 1  ensures only g 1
      proof let d = Counting.make g (Excl.Only 1);
            Counting.acquire d; Counting.acquire d; Counting.release d; Counting.release d; Counting.finish d

    lemma one_is_still_out g  requires only g 1
      proof let d = Counting.make g (Excl.Only 1);
            Counting.acquire d; Counting.acquire d; Counting.release d;
            Counting.finish d (* error: precondition *) *)

(*@ predicate cell (r : int ref) x = r |-> x *)

let stored r =
  (*@ requires r |-> 1  ensures r |-> 1 *)
  (*@ let s = Store.make (cell r); Store.put s 1 (current_view ()); Store.take s *)
  assert (!r = 1)

let left_in_the_store r =
  (*@ requires r |-> 1 *)
  (*@ let s = Store.make (cell r); Store.put s 1 (current_view ()) *)
  !r (* error: no-permission *)

let taken_at_its_view r =
  (*@ requires Store.keeps ?s (cell r) ** Ghost.own s (Store.Full (1, _)) *)
  (*@ Store.take s *)
  !r (* error: not-seen *)

(*@ lemma fills_for_free (s : int Store.t Ghost.t)  requires Ghost.own s Store.Empty
      proof Ghost.update s Store.Empty (Store.Full (1, bottom)) (* error: precondition *) *)
