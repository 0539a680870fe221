(*@ algebra tally = { n : int }
      function unit = { n = 0 }
      function valid a = 0 <= a.n <= 10
      function compose a b = Some { n = a.n + b.n }
      function minus b a = { n = b.n - a.n } *)

(*@ predicate has g n = Ghost.own g { n } *)

(*@ lemma allocates : tally Ghost.t  ensures has result 10  proof let result = Ghost.alloc { n = 10 }
    lemma allocates_too_much  proof let g = Ghost.alloc { n = 11 } (* error: precondition *)

    lemma names_differ (g : tally Ghost.t)
      proof let h = Ghost.alloc { n = 1 }; assert has g 1 (* error: assertion *)

    lemma splits g  requires has g 5  ensures has g 2 ** has g 3
    lemma splits_by_hand g  requires has g 5  ensures has g 2 ** has g 3  proof Ghost.split g { n = 2 } { n = 3 }
    lemma splits_into_more g  requires has g 5  ensures has g 3 ** has g 3 (* error: postcondition *)

    lemma joins g  requires has g 2 ** has g 3  ensures has g 5
    lemma joins_and_finds g  requires has g 2 ** has g 3  ensures has g ?n ** 2 <= n
    lemma joins_two_names g h  requires has g 2 ** has h 3  ensures has g 5 (* error: postcondition *)
    lemma joins_aliases g h  requires has g 2 ** has h 3 ** g = h  ensures has g 5

    lemma joins_on_one_path g b  requires has g 2 ** (if b then has g 3)  ensures has g (if b then 5 else 2)
    lemma joins_what_may_be_absent g b  requires has g 2 ** (if b then has g 3)  ensures has g 5 (* error: postcondition *)

    lemma unit_is_free g  ensures has g 0
    lemma one_is_not g  ensures has g 1 (* error: postcondition *)

    lemma is_valid g a  requires has g a  ensures a <= 10
    lemma two_fit g a b  requires has g a ** has g b  ensures a + b <= 10
    lemma two_names_need_not g h a b  requires has g a ** has h b  ensures a + b <= 10 (* error: postcondition *)

    lemma shrinks g  requires has g 5  ensures has g 4  proof Ghost.update g { n = 5 } { n = 4 }
    lemma grows g  requires has g 5  proof Ghost.update g { n = 5 } { n = 6 } (* error: precondition *) *)

(* A [step] that is written may allow less than the frames do. *)
(*@ algebra once = Unset | Pending | Fired of int
      function unit = Unset
      function compose a b =
        if a = Unset then Some b else if b = Unset || a = b && a <> Pending then Some a else None
      function step a b = a = b || a = Pending && match b with Fired n -> 0 <= n | _ -> false *)

(*@ lemma fires g  requires Ghost.own g Pending  ensures Ghost.own g (Fired 1) ** Ghost.own g (Fired 1)
      proof Ghost.update g Pending (Fired 1); Ghost.split g (Fired 1) (Fired 1)

    lemma fires_below_zero g  requires Ghost.own g Pending
      proof Ghost.update g Pending (Fired (-1)) (* error: precondition *) *)

(* At a type variable only the laws are known. *)
(*@ lemma commutes g (a : 'a) b  requires Ghost.own g a ** Ghost.own g b  ensures Ghost.own g (Ghost.plus b a)
    lemma copies g (a : 'a)  requires Ghost.own g a  ensures Ghost.own g a ** Ghost.own g a (* error: postcondition *) *)

(* Ownership is objective. *)
(*@ invariant pool (c : int Atomic.t) g = c |=> ?n ** has g n *)

let rec take c =
  (*@ requires pool c ?g  ensures has g 1 *)
  let n = Atomic.get c in
  if not (n > 0 && Atomic.compare_and_set c n (n - 1)) then take c

let rec take_from_none c =
  (*@ requires pool c ?g  ensures has g 1 *)
  let n = Atomic.get c in
  if not (Atomic.compare_and_set c n (n - 1)) then take_from_none c (* error: invariant *)
