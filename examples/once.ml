(* One-time initialisation. The domain whose CAS leaves [Pending] runs the initialiser, and the others
   wait for its outcome. The invariant has the copies of [p x] that no caller has yet been given. *)

type 'a state = Pending of (unit -> 'a) | Running | Done of 'a | Failed of exn
type 'a t = { state : 'a state Atomic.t (*@ field served : int ghost_ref *) }

(*@ invariant once (o : 'a t) (p : 'a -> prop) (fallible : bool) =
      o.state |=> ?state carries ?v ** o.served |-> ?n ** 0 <= n
      ** match state with
         | Pending init ->
             (calls once init () ensures forall i. 0 <= i -> p result raises _ -> fallible) at v
         | Running -> true
         | Done x -> forall i. n <= i -> p x at v
         | Failed _ -> fallible *)

let make init = { state = Atomic.make (Pending init) (*@ field served = ghost_ref 0 *) }

let rec force o =
  match Atomic.get o.state with
  | Done x -> (*@ incr o.served *) x
  | Failed e -> raise e
  | Running ->
      Domain.cpu_relax ();
      force o
  | Pending init as pending ->
      if Atomic.compare_and_set o.state pending Running then
        Atomic.set o.state (try Done (init ()) with e -> Failed e);
      force o
