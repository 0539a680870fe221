(*@ function up (a : int) (b : int) : bool = a <= b

    invariant counter (c : int Atomic.t) (g : int ghost_ref) = c |=> ?n ** g |-> n by up *)

let bump c = (*@ given g  requires counter c g *) Atomic.incr c (*@ incr g *)
let drop c = (*@ given g  requires counter c g *) Atomic.decr c (*@ decr g *) (* error: law *)

let reads_ascend c =
  (*@ given g  requires counter c g *)
  let first = Atomic.get c in
  assert (first <= Atomic.get c)

let reads_may_differ c =
  (*@ given g  requires counter c g *)
  let first = Atomic.get c in
  assert (first = Atomic.get c) (* error: assertion *)

let read c = (*@ given g  requires counter c g  ensures g |->{_} result by up *) Atomic.get c

let read_ahead c =
  (*@ given g  requires counter c g  ensures g |->{_} result + 1 by up *)
  Atomic.get c (* error: postcondition *)

(*@ lemma duplicable g requires g |->{_} 2 by up  ensures g |->{_} 2 by up ** g |->{_} 1 by up
    lemma starts (g : int ghost_ref) requires g |-> 0  ensures g |-> 0 by up *)

(*@ lemma goes_back g requires g |-> 0 by up  ensures g |-> 0 *) (* error: postcondition *)

(*@ function down (a : int) (b : int) : bool = b <= a *)
(*@ lemma turns g requires g |-> 0 by up  ensures g |-> 0 by down *) (* error: postcondition *)

(*@ function near (a : int) (b : int) : bool = b <= a + 1 *)
(*@ lemma no_order g requires g |-> 0 by near *) (* error: law "transitive" *)

(*@ function subset (a : int Sets.t) (b : int Sets.t) : bool = forall x. Sets.mem x a -> Sets.mem x b

    lemma grows g s requires g |-> s by subset  ensures g |->{_} Sets.add 1 s by subset
      proof g := Sets.add 1 s *)

(*@ lemma shrinks g s requires g |-> s by subset  proof g := Sets.remove 1 s *) (* error: law *)

let tick () = (*@ given g  atomic requires g |-> ?n by up  atomic ensures g |-> n + 1 by up *) (*@ incr g *) ()
