(*@ invariant small r = r |-> always (fun x -> 0 <= x <= 2) *)

let read r = (*@ requires small r  ensures 0 <= result <= 2 *) !r
let write r = (*@ requires small r *) r := 2
let write_other r = (*@ requires small r *) r := 3 (* error: invariant *)

let reads_back r =
  (*@ requires small r *)
  r := 1;
  assert (!r = 1) (* error: assertion *)

let reads_twice r =
  (*@ requires small r *)
  let a = !r in
  assert (!r = a) (* error: assertion *)

(* Each access is a step of its own. *)
let repairs_too_late r =
  (*@ requires small r *)
  r := 3; (* error: invariant *)
  r := 0

let fresh () = (*@ ensures small result *) ref 0

let past_unknown r = (*@ requires r |-> 0  ensures small r *) () (* error: postcondition *)

let past_counts () =
  (*@ ensures small result *)
  let r = ref 7 in
  r := 0;
  r (* error: postcondition *)

(* Owning the whole history is not seeing it. *)
let latest r =
  (*@ requires r |-> history ?h ** History.latest h ?w ** History.get h w = Some 1  ensures result = 1 *)
  !r (* error: postcondition *)

let latest_seen r =
  (*@ requires r |-> history ?h ** History.latest h ?w ** History.get h w = Some 1 ** seen w
      ensures result = 1 *)
  !r

let write_is_not_last r =
  (*@ requires r |-> history _  ensures r |-> 1 *)
  r := 1 (* error: postcondition *)

let write_is_last r =
  (*@ requires r |-> history ?h ** History.latest h ?w ** seen w  ensures r |-> 1 *)
  r := 1

let half_reads r = (*@ requires r |->{1/2} history (History.start 3)  ensures result = 3 *) !r
let half_writes r = (*@ requires r |->{1/2} history _ *) r := 1 (* error: no-permission *)

(*@ lemma there (r : int ref) v  requires r |-> 1 at v
      ensures r |-> history ?h ** exists w. History.latest h w && History.get h w = Some 1 && w <= v
    lemma back (r : int ref) h w  requires r |-> history h ** History.latest h w ** History.get h w = Some 1  ensures r |-> 1 at w
    lemma back_unseen (r : int ref) h w  requires r |-> history h ** History.latest h w ** History.get h w = Some 1  ensures r |-> 1 (* error: postcondition *)
    lemma both (r : int ref)  requires r |-> 1  ensures r |-> history _ ** r |->{1/2} _ (* error: postcondition *) *)

(* A plain write releases nothing. *)
(*@ invariant message flag (data : int ref) = flag |-> always (fun up -> if up then data |->{_} 42) *)

let publish flag data =
  (*@ requires message flag data ** data |-> _ *)
  data := 42;
  flag := true (* error: invariant *)

(* But what a block starts with is visible to all. *)
(*@ invariant boxed (r : int ref option ref) =
      r |-> always (fun box -> match box with Some b -> b |->{_} 42 | None -> true) *)

(*@ lemma freeze (b : int ref)  requires b |->{_} 42 at bottom  ensures b |->{_} 42 at bottom *)

let put r =
  (*@ requires boxed r *)
  let b = ref 42 in
  (*@ freeze b *)
  r := Some b

let get r = (*@ requires boxed r *) match !r with Some b -> assert (!b = 42) | None -> ()

(* A racy cell beside an atomic one: who has seen [v] reads no 0. *)
(*@ invariant ready flag r =
      flag |=> ?up carries ?v ** r |-> history ?h
      ** (forall w. History.get h w = Some 0 -> w = bottom)
      ** (up -> exists w. History.has h w && not (w <= bottom) && w <= v) *)

let overwrite r = (*@ requires ready _ r *) r := 2
let reset r = (*@ requires ready _ r *) r := 0 (* error: invariant *)

(* Only a history lets a plain access open an invariant. *)
(*@ invariant plain (r : int ref) = r |-> 1 at bottom *)

let opens_a_plain_cell r = (*@ requires plain r *) !r (* error: no-permission *)

type cell = { mutable x : int }

let elements a c i =
  (*@ requires c.x |-> always (fun x -> 0 < x) ** 0 <= i < Array.length a
      requires forall j. 0 <= j < Array.length a -> a.(j) |-> always (fun x -> 0 < x)
      ensures forall j. 0 <= j < Array.length a -> a.(j) |-> always (fun x -> 0 < x) *)
  a.(i) <- a.(i) + c.x

(* [open] keeps an instance for one access. *)
(*@ invariant logged r (g : int ghost_ref) = g |-> ?n ** r |-> always (fun x -> x <= n) *)

let raise_first r =
  (*@ requires logged r ?g *)
  (*@ open logged r g; g := max !g 5 *)
  r := 5

let two_in_one_step r =
  (*@ requires logged r ?g *)
  (*@ open logged r g; g := max !g 5 *)
  r := 5;
  r := 5 (* error: invariant *)
