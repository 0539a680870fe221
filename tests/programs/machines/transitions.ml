(*@ machine m : counter = { limit : int; mutable total : int; mutable parts : bool -> int }
    invariant m.total = m.parts.(true) + m.parts.(false)
    invariant m.total <= m.limit

    init start limit = { limit; total = 0; parts = (fun _ -> 0) }  requires 0 <= limit
    init unchecked limit = { limit; total = 0; parts = (fun _ -> 0) } (* error: law "meets the invariant" *)
    init uneven = { limit = 5; total = 1; parts = (fun i -> if i then 1 else 0) }
    init miscounted = { limit = 5; total = 1; parts = (fun _ -> 1) } (* error: law *)

    transition add i  requires m.total |-> ?n ** m.parts.(i) |-> ?k ** n < m.limit
      ensures m.total |-> n + 1 ** m.parts.(i) |-> k + 1

    transition add_beyond i  requires m.total |-> ?n ** m.parts.(i) |-> ?k (* error: law "keeps the invariant" *)
      ensures m.total |-> n + 1 ** m.parts.(i) |-> k + 1

    transition add_to_total  requires m.total |-> ?n ** n < m.limit  ensures m.total |-> n + 1 (* error: law *)

    transition add_if_room i  requires m.total |-> ?n ** m.parts.(i) |-> ?k
      ensures if n < m.limit then m.total |-> n + 1 ** m.parts.(i) |-> k + 1 else m.total |-> n ** m.parts.(i) |-> k

    transition moves i j  requires m.parts.(i) |-> ?a ** m.parts.(j) |-> ?b
      ensures m.parts.(i) |-> a + b ** m.parts.(j) |-> 0

    transition with_half i  requires m.total |->{1/2} ?n ** m.parts.(i) |-> ?k ** n < m.limit (* error: postcondition *)
      ensures m.total |->{1/2} n + 1 ** m.parts.(i) |-> k + 1

    transition from_a_family  requires forall i. m.parts.(i) |-> 1
      ensures m.parts.(true) |-> 2 ** m.parts.(false) |-> 0

    transition forges i  requires m.total |-> ?n  ensures m.parts.(i) |-> 0 (* error: postcondition *)
    transition doubles  requires m.total |-> ?n  ensures m.total |-> n ** m.total |-> n (* error: postcondition *)
    transition another (o : counter)  requires o.total |-> ?n  ensures o.total |-> n - 1 (* error: postcondition *)

    lemma sums  requires m.total |-> ?n ** m.parts.(true) |-> ?a ** m.parts.(false) |-> ?b  ensures n = a + b
    lemma at_least  requires m.total |-> ?n ** m.parts.(true) |-> ?a  ensures a <= n (* error: postcondition *)
    lemma changes  requires m.parts.(true) |-> ?a ** m.parts.(false) |-> ?b (* error: postcondition *)
      ensures m.parts.(true) |-> b ** m.parts.(false) |-> a

    lemma borrowed k  requires Borrow.active k ** Borrow.shared k (m.total |-> ?n)  ensures n <= m.limit
    lemma borrowed_once k  requires Borrow.shared k (m.total |-> ?n)  ensures n <= m.limit (* error: postcondition *)

    lemma hinted  requires m.total |-> ?n  proof assert m.parts.(true) + m.parts.(false) = n
    lemma steps_in_its_proof  requires m.total |-> 0 ** m.parts.(true) |-> 0 ** m.limit = 1
      proof add m true (* error: precondition *) *)

(* With no token there may be no such machine. *)
(*@ machine m : void = { mutable x : int }
    invariant false
    lemma absurd  ensures false (* error: postcondition *) *)

(*@ invariant counted c m = c |=> ?n ** m.total |-> n *)

let increment c i =
  (*@ given m  requires counted c m ** m.parts.(i) |-> 0 ** m.limit = 2  ensures m.parts.(i) |-> _ *)
  if Atomic.compare_and_set c 0 1 then (*@ add m i *) ()

let skips_the_transition c =
  (*@ given m  requires counted c m *)
  Atomic.incr c (* error: invariant *)

let () =
  (*@ let m = start 2; add m true; add m false; assert m.total |-> 2 ** m.limit = 2 *)
  (*@ add m true (* error: precondition *) *)
  ()
