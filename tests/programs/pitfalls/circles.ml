(* Recursion in ghost code must end, by whatever way it comes round. *)

(*@ lemma even (n : int) requires 0 <= n  ensures 0 <= n * n  proof if n > 0 then odd (n - 1)
    lemma odd (n : int) requires 0 <= n  ensures 0 <= n * n  proof if n > 0 then even (n - 1) *)

(*@ function below (n : int) : bool = forall k. 0 <= k < n -> below k *)
(*@ function under_a_quantifier (n : int) : bool = not (forall k. k = n -> under_a_quantifier k) *) (* error: termination *)

type chain = End | Link of chain
type endless = Loop of endless

(*@ lemma to_the_end (x : chain) ensures true  proof match x with End -> () | Link y -> to_the_end y *)
(*@ lemma no_end (x : endless) ensures false  proof match x with Loop y -> no_end y *) (* error: termination *)

let has_no_value (_ : endless) = (*@ ensures false *) () (* error: postcondition *)

(* Russell's paradox: the members of a set are no smaller than it. *)
(*@ type knot = Knot of knot Sets.t
    function holds (x : knot) (y : knot) : bool = match x with Knot s -> Sets.mem y s
    lemma wraps (x : knot) ensures holds (Knot (Sets.add x Sets.empty)) x *)

(*@ function russell (x : knot) : bool = match x with Knot s -> forall y. Sets.mem y s -> not (russell y) *) (* error: termination *)

(* Real code may go round through the heap, since it proves nothing by not returning. *)
let tied () =
  (*@ ensures false *)
  let r = ref (fun () -> ()) in
  let f () = (*@ requires r |-> ?g ** (calls g () ensures false)  ensures false *) !r () in
  r := f;
  f () (* error: precondition *)
