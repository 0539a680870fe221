(*@ lemma exclusive g (x : int) y  requires Ghost.own g (Excl.Only x) ** Ghost.own g (Excl.Only y)  ensures false

    lemma overwrites g  requires Ghost.own g (Excl.Only 1)  ensures Ghost.own g (Excl.Only 2)  proof Excl.set g 2
    lemma conjures g  proof Ghost.update g Excl.Nothing (Excl.Only 2) (* error: precondition *)

    lemma agrees g (x : int) y  requires Ghost.own g (Agree.Known x) ** Ghost.own g (Agree.Known y)  ensures x = y

    lemma is_copied g  requires Ghost.own g (Agree.Known 1)
      ensures Ghost.own g (Agree.Known 1) ** Ghost.own g (Agree.Known 1)
      proof Ghost.split g (Agree.Known 1) (Agree.Known 1)

    lemma changes_its_mind g  requires Ghost.own g (Agree.Known 1)
      proof Ghost.update g (Agree.Known 1) (Agree.Known 2) (* error: precondition *) *)

(*@ lemma disjoint g s t  requires Disjoint.has g s ** Disjoint.has g t ** Sets.mem 1 s  ensures not (Sets.mem 1 t)

    lemma takes_one g s  requires Disjoint.has g s ** Sets.mem 1 s  ensures Disjoint.has g (Sets.add 1 Sets.empty)
      proof Disjoint.split g (Sets.add 1 Sets.empty)

    lemma takes_a_stranger g (s : int Sets.t)  requires Disjoint.has g s
      proof Disjoint.split g (Sets.add 1 Sets.empty) (* error: precondition *) *)

(*@ predicate pair g left right = Ghost.own g { Product.left; right } *)

(*@ lemma halves g  requires pair g (Excl.Only 1) (Excl.Only true)
      ensures pair g (Excl.Only 1) Excl.Nothing ** pair g Excl.Nothing (Excl.Only true)

    lemma one_half_twice g  requires pair g (Excl.Only 1) (Excl.Only true) (* error: postcondition *)
      ensures pair g (Excl.Only 1) Excl.Nothing ** pair g (Excl.Only 1) (Excl.Only true) *)

(*@ algebra sum = { n : int }
      function unit = { n = 0 }
      function valid a = 0 <= a.n
      function compose a b = Some { n = a.n + b.n }
      function minus b a = { n = b.n - a.n } *)

(*@ lemma bounded g w a  requires Auth.authority g { n = w } ** Auth.fragment g { n = a }  ensures a <= w
    lemma exact g w a  requires Auth.authority g { n = w } ** Auth.fragment g { n = a }  ensures a = w (* error: postcondition *)

    lemma counts : sum Auth.t Ghost.t  ensures Auth.authority result { n = 1 } ** Auth.fragment result { n = 1 }
      proof let result = Auth.make { n = 0 }; Auth.update result { n = 0 } { n = 0 } { n = 1 } { n = 1 }

    lemma miscounts g  requires Auth.authority g { n = 3 } ** Auth.fragment g { n = 1 }
      proof Auth.update g { n = 3 } { n = 1 } { n = 3 } { n = 2 } (* error: precondition *) *)
