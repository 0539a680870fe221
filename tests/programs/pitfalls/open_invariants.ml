(* What closes an invariant is the body of the very instance that was opened. *)

(*@ invariant above (g : int ghost_ref) (low : int) = g |-> ?n ** low <= n
    invariant any (g : int ghost_ref) = g |-> _

    lemma closes_the_same g requires above g 5 ** above g 0
      proof open above g 5; g := 6; close above g 5

    lemma closes_other_arguments g requires above g 5 ** above g 0
      proof open above g 5; g := 1; close above g 0 (* error: invariant "not open" *)

    lemma closes_another_name g requires above g 5 ** any g
      proof open above g 5; g := 1; close any g (* error: invariant "not open" *)

    lemma closed_on_each_path g c requires above g 5
      proof open above g 5; (if c then close above g 5 else close above g 5); open above g 5

    lemma closed_on_one_path g c requires above g 5
      proof open above g 5; (if c then close above g 5); open above g 5 (* error: reentrancy *)

    lemma destroy (g : int ghost_ref) requires g |-> _

    lemma destroys_its_own g h requires any g ** h |-> 0  proof open any g; destroy h
    lemma destroys_the_body g requires any g  proof open any g; destroy g (* error: invariant *) *)

let give (a : int Atomic.t) () = (*@ requires a |=> _ *) ()

(*@ invariant cell (a : int Atomic.t) = a |=> _ *)

let own_to_a_child a b = (*@ requires cell a ** b |=> _ *) (*@ open cell a *) Domain.spawn (give b)
let body_to_a_child a = (*@ requires cell a *) (*@ open cell a *) Domain.spawn (give a) (* error: precondition *)
