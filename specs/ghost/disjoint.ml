(* Sets of tokens, no two owners of which have one in common. *)

(*@ algebra 'a t = { members : 'a Sets.t }
      function unit = { members = Sets.empty }

      function compose a b =
        if forall x. not (Sets.mem x a.members && Sets.mem x b.members)
        then Some { members = Sets.union a.members b.members }
        else None

      function minus b a = { members = Sets.diff b.members a.members }

      lemma unital a  proof Sets.equal (Sets.union Sets.empty a.members) a.members

      lemma commutative a b
        proof Sets.equal (Sets.union a.members b.members) (Sets.union b.members a.members)

      lemma associative a b c
        proof Sets.equal (Sets.union (Sets.union a.members b.members) c.members)
                         (Sets.union (Sets.union b.members c.members) a.members)

      lemma remainder a c
        proof let all = Sets.union a.members c.members;
              Sets.equal (Sets.union a.members (Sets.diff all a.members)) all *)

(*@ predicate has g (s : 'a Sets.t) = Ghost.own g { members = s }

    lemma split g (part : 'a Sets.t)
      requires has g ?s ** Sets.subset part s  ensures has g part ** has g (Sets.diff s part)
      proof Sets.equal (Sets.union part (Sets.diff s part)) s;
            Ghost.split g { members = part } { members = Sets.diff s part } *)
