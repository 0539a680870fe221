let twice f x =
  (*@ requires (calls f ?n ensures result > n)  ensures result > x + 1 *)
  f (f x)

let meets () = (*@ ensures result > 1 *) twice (fun n -> n + 3) 0
let misses () = (*@ requires true *) twice (fun n -> n) 0 (* error: postcondition *)

let needs_positive f = (*@ requires (calls f ?n requires n > 0) *) f 1
let given_zero f = (*@ requires (calls f ?n requires n > 0) *) f 0 (* error: precondition *)
let one_argument f = (*@ requires (calls f 1 ensures true) *) f 2 (* error: precondition *)

let run f = (*@ given p  requires (calls once f () ensures p)  ensures p *) f ()

let run_twice f =
  (*@ requires (calls once f () ensures true) *)
  f ();
  f () (* error: no-permission "to call" *)

let lends r = (*@ requires r |-> 0  ensures r |-> 1 *) (*@ with p = r |-> 1 *) run (fun () -> incr r)

let lends_and_keeps r =
  (*@ requires r |-> 0 *)
  (*@ with p = true *) run (fun () -> incr r);
  incr r (* error: no-permission *)

let many f = (*@ requires (calls f () ensures true) *) f (); f ()
let many_own_nothing r = (*@ requires r |-> 0 *) many (fun () -> incr r) (* error: no-permission *)

let compose g f x =
  (*@ given r : 'c -> prop
      requires (calls once f x ensures let y = result in (calls once g y ensures r result))
      ensures r result *)
  g (f x)

let composes () =
  (*@ ensures result = 4 *)
  (*@ with r = fun z -> z = 4 *) compose (fun cell -> !cell + 1) ref 3

let composes_wrongly () =
  (*@ requires true *)
  (*@ with r = fun z -> z = 5 *) compose (fun cell -> !cell + 1) ref 3 (* error: postcondition *)

let catches f = (*@ requires (calls f () raises Exit -> true) *) try f () with Exit -> ()
let lets_escape f = (*@ requires (calls f () raises Exit -> true) *) f () (* error: exception *)
let quiet () = (*@ requires true *) many (fun () -> raise Exit) (* error: exception *)

(*@ invariant slot (a : (unit -> unit) option Atomic.t) =
      a |=> ?job carries ?v ** match job with Some f -> (calls once f () ensures true) at v | None -> true *)

let post a r = (*@ requires slot a ** r |-> _ *) Atomic.set a (Some (fun () -> incr r))
let take a = (*@ requires slot a *) match Atomic.exchange a None with Some f -> f () | None -> ()
let peek a = (*@ requires slot a *) match Atomic.get a with Some f -> f () | None -> () (* error: no-permission *)

let cells n =
  (*@ requires 0 <= n
      ensures Array.length result = n ** forall i. 0 <= i < n -> result.(i) |-> ?c ** c |=> i *)
  (*@ with r = fun i c -> c |=> i *) Array.init n (fun i -> Atomic.make i)

let one_cell_for_all n =
  (*@ requires 0 <= n *)
  let c = Atomic.make 0 in
  (*@ with r = fun _ c -> c |=> 0 *) Array.init n (fun _ -> c) (* error: postcondition *)

let init_by_a_loop n f =
  (*@ given r : int -> 'a -> prop
      requires 0 <= n ** (forall i. 0 <= i < n -> (calls once f i ensures r i result))
      ensures Array.length result = n ** (forall i. 0 <= i < n -> result.(i) |-> ?x ** r i x) *)
  if n = 0 then [||]
  else
    let a = Array.make n (f 0) in
    for k = 1 to n - 1 do
      (*@ invariant forall i. 0 <= i < n ->
            a.(i) |-> ?x ** if i < k then r i x else (calls once f i ensures r i result) *)
      a.(k) <- f k
    done;
    a

(*@ predicate refutes (f : unit -> unit) (q : prop) = (calls f () requires q ensures false) *)
(*@ lemma weaken f (p : prop) (q : prop) requires refutes f q  ensures refutes f (p ** q) *)

(* With [q = refutes f q], this would be Curry's paradox. *)
(*@ lemma ponens f (q : prop) ensures refutes f (refutes f q ** q) *) (* error: unsupported "nothing is known" *)

let in_a_domain f = (*@ given q  requires (calls once f () ensures q)  ensures q *) Domain.join (Domain.spawn f)

let in_two_domains f =
  (*@ requires (calls once f () ensures true) *)
  ignore (Domain.spawn f);
  ignore (Domain.spawn f) (* error: no-permission "to call" *)

(*@ predicate stream (f : unit -> int) = (calls once f () ensures stream f ** 0 < result) *)

let next f = (*@ requires stream f  ensures stream f ** 0 < result *) f ()
let drops_the_rest f = (*@ requires stream f  ensures stream f ** stream f *) f () (* error: no-permission *)
