let rec add c k =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n + k ** result = n *)
  let n = Atomic.get c in
  if Atomic.compare_and_set c n (n + k) then (*@ commit n *) n else add c k

let owned c = (*@ requires c |=> 1  ensures c |=> 5 ** result = 3 *) ignore (add c 2); add c 2
let not_owned c = (*@ requires true *) add c 2 (* error: precondition *)

let calls_another c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n + 2 *)
  ignore (add c 2)

let calls_two c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n + 2 *)
  ignore (add c 1); (* error: atomicity *)
  ignore (add c 1)

(*@ invariant even (c : int Atomic.t) = c |=> ?n ** n mod 2 = 0 *)

let keeps c = (*@ requires even c  ensures result mod 2 = 0 *) add c 2
let breaks c = (*@ requires even c *) add c 1 (* error: invariant *)

let breaks_between c =
  (*@ requires even c *)
  ignore (add c 1); (* error: invariant *)
  add c 1 (* error: invariant *)

(*@ invariant counted (c : int Atomic.t) (g : int ghost_ref) = c |=> ?n ** g |-> n *)

let ghost_code_at_the_commit c = (*@ given g  requires counted c g *) add c 1 (*@ incr g *)
let without_it c = (*@ given g  requires counted c g *) add c 1 (* error: invariant *)

(*@ invariant inner (c : int Atomic.t) (g : int ghost_ref) = c |=> ?n ** g |->{1/2} n *)

let bump c =
  (*@ given g  requires inner c g  atomic requires g |->{1/2} ?n  atomic ensures g |->{1/2} n + 1 *)
  Atomic.incr c (*@ incr g *)

(*@ invariant outer (g : int ghost_ref) = g |->{1/2} ?n ** 0 <= n *)

let own_invariant_open c = (*@ given g  requires inner c g ** outer g *) (*@ open outer g *) bump c

let callee_invariant_open c =
  (*@ given g  requires inner c g ** outer g *)
  (*@ open outer g; open inner c g *)
  bump c (* error: reentrancy *)

(* It never returns, so its [ensures] must not excuse the broken invariant. *)
let rec hang () = (*@ ensures false *) hang ()

let set_and_hang c =
  (*@ atomic requires c |=> _  atomic ensures c |=> 1  ensures false *)
  Atomic.set c 1; (*@ commit *)
  hang ()

let after_hanging c = (*@ requires even c *) set_and_hang c (* error: invariant *)

let put c =
  (*@ given v  requires seen v  atomic requires c |=> _  atomic ensures c |=> true carries v *)
  Atomic.set c true

let put_unseen c =
  (*@ given v  atomic requires c |=> _  atomic ensures c |=> true carries v *)
  Atomic.set c true (* error: atomicity *)

let counts_its_calls calls c =
  (*@ requires even calls  atomic requires c |=> ?n  atomic ensures c |=> n + 2 *)
  ignore (add calls 2);
  ignore (add c 2)

let same_invariant calls c = (*@ requires even calls ** even c *) counts_its_calls calls c (* error: reentrancy *)
