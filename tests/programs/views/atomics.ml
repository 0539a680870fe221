(* The rules for atomic cells, of Cosmo's figures 9 and 10. *)

let allocate () = (*@ given v : view  requires seen v  ensures result |=> 0 carries v *) Atomic.make 0
let allocate_unseen () = (*@ given v : view  ensures result |=> 0 carries v *) Atomic.make 0 (* error: postcondition "may not carry" *)

let read_acquires (a : int Atomic.t) =
  (*@ requires a |=>{1/2} ?x carries ?v  ensures result = x ** seen v ** a |=>{1/2} x carries v *)
  Atomic.get a

let owning_does_not_acquire (a : int Atomic.t) =
  (*@ requires a |=> _ carries ?v  ensures seen v *)
  () (* error: postcondition "an atomic access to `a`" *)

let read_does_not_release (a : int Atomic.t) =
  (*@ given w : view  requires a |=> _ ** seen w  ensures a |=> _ carries w *)
  Atomic.get a (* error: postcondition *)

let write_releases_and_acquires a =
  (*@ given w : view
      requires a |=> _ carries ?v ** seen w
      ensures a |=> 1 carries (join v w) ** seen v *)
  Atomic.set a 1

let write_half a = (*@ requires a |=>{1/2} _ *) Atomic.set a 1 (* error: no-permission *)

let cas_success a =
  (*@ given w : view
      requires a |=> 0 carries ?v ** seen w
      ensures result ** a |=> 1 carries (join v w) ** seen v *)
  Atomic.compare_and_set a 0 1

let cas_failure a =
  (*@ requires a |=> 2 carries ?v  ensures not result ** a |=> 2 carries v ** seen v *)
  Atomic.compare_and_set a 0 1

let failed_cas_does_not_release a =
  (*@ given w : view  requires a |=> 2 ** seen w  ensures a |=> 2 carries w *)
  Atomic.compare_and_set a 0 1 (* error: postcondition *)

let exchange a = (*@ requires a |=> 1  ensures result = 1 ** a |=> 2 *) Atomic.exchange a 2
let add a = (*@ requires a |=> ?n  ensures result = n ** a |=> n + 5 *) Atomic.fetch_and_add a 5
let add_gives_old a = (*@ requires a |=> ?n  ensures result = n + 5 *) Atomic.fetch_and_add a 5 (* error: postcondition *)

let up_and_down a =
  (*@ requires a |=> ?n  ensures a |=> n *)
  Atomic.incr a;
  Atomic.decr a

let halves_pool_views (a : int Atomic.t) =
  (*@ requires a |=>{1/2} _ carries ?v ** a |=>{1/2} _ carries ?w  ensures a |=> _ carries (join v w) *)
  ()

let other_cell (a : int Atomic.t) (b : int Atomic.t) =
  (*@ requires a |=> _ carries ?v ** b |=> _  ensures seen v *)
  Atomic.get b (* error: postcondition *)
