(*@ machine m : 'a room = { mutable count : int; mutable topic : 'a; mutable guests : 'a bag }
    invariant m.count = m.guests
    invariant forall x. 0 < m.guests.(x) -> x = m.topic

    init start x = { count = 0; topic = x }
    init crowded x = { count = 1; topic = x } (* error: law *)

    transition enter  requires m.count |-> ?n ** m.topic |->{1/2} ?x
      ensures m.count |-> n + 1 ** m.topic |->{1/2} x ** m.guests |-> x

    transition leave  requires m.count |-> ?n ** m.guests |-> _  ensures m.count |-> n - 1 ** 0 < n
    transition change y  requires m.count |-> 0 ** m.topic |-> _  ensures m.count |-> 0 ** m.topic |-> y
    transition interrupt y  requires m.topic |-> _  ensures m.topic |-> y (* error: law *)
    transition sneak  requires m.topic |-> ?x  ensures m.topic |-> x ** m.guests |-> x (* error: law *)
    transition stay  requires m.guests |-> ?x  ensures m.guests |-> x

    lemma knows  requires m.guests |-> ?x ** m.topic |-> ?y  ensures x = y ** m.guests |-> x
    lemma two  requires m.guests |-> _ ** m.guests |-> _ ** m.count |-> ?n  ensures 2 <= n
    lemma three  requires m.guests |-> _ ** m.guests |-> _ ** m.count |-> ?n  ensures 3 <= n (* error: postcondition *)
    lemma invites  requires m.guests |-> ?x  ensures m.guests |-> x ** m.guests |-> x (* error: postcondition *)

    lemma borrowed k  requires Borrow.active k ** Borrow.shared k (m.guests |-> _) ** m.guests |-> _ ** m.count |-> ?n
      ensures 2 <= n

    lemma borrowed_twice k (* error: postcondition *)
      requires Borrow.active k ** Borrow.shared k (m.guests |-> _ ** m.guests |-> _) ** m.count |-> ?n
      ensures 2 <= n *)

(*@ machine m : mint = { mutable coins : unit bag }
    transition free  ensures m.coins |-> () (* error: law "needs some token" *) *)

(*@ lemma visit  proof let m = start 1; enter m; enter m; leave m; leave m; change m 2
    lemma leaves_twice  proof let m = start 1; enter m; leave m; leave m (* error: precondition *) *)
