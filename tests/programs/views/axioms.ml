(* Cosmo's figure 8, and the lattice of views. *)

(*@ lemma seen_zero ensures seen bottom
    lemma seen_two (v : view) (w : view) requires seen v ** seen w ensures seen (join v w)
    lemma seen_two_back (v : view) (w : view) requires seen (join v w) ensures seen v ** seen w
    lemma split (p : prop) requires p ensures exists v. seen v ** p at v
    lemma unsplit (p : prop) (v : view) requires p at v ** seen v ensures p
    lemma monotone (p : prop) (v : view) (w : view) requires p at v ** v <= w ensures p at w
    lemma nested (p : prop) (v : view) (w : view) requires (p at v) at w ensures p at v
    lemma seen_at (v : view) (w : view) requires seen v at w ensures v <= w
    lemma associative (u : view) (v : view) (w : view) ensures join u (join v w) = join (join w u) v
    lemma antisymmetric (v : view) (w : view) requires v <= w ** w <= v ensures v = w *)

let seen_any () = (*@ given v : view  ensures seen v *) () (* error: postcondition *)
let seen_one () = (*@ given v w : view  requires seen v  ensures seen (join v w) *) () (* error: postcondition *)
let unsplit_unseen () = (*@ given (p : prop) (v : view)  requires p at v  ensures p *) () (* error: postcondition "known at view `v`" *)
let antitone () = (*@ given (p : prop) (v w : view)  requires p at w ** v <= w  ensures p at v *) () (* error: postcondition *)
let everywhere () = (*@ given p : prop  requires p  ensures p at bottom *) () (* error: postcondition *)
let total () = (*@ given v w : view  ensures v <= w || w <= v *) () (* error: postcondition *)

let below_a_join () =
  (*@ given u v w : view  requires u <= join v w  ensures u <= v || u <= w *)
  () (* error: postcondition *)

let now r =
  (*@ requires r |-> _  ensures exists v. seen v ** r |-> 1 at v *)
  r := 1;
  (*@ let v = current_view (); assert r |-> 1 at v *)
  ()

let before_the_write r =
  (*@ requires r |-> _ *)
  (*@ let v = current_view () *)
  r := 1;
  (*@ assert r |-> 1 at v *) (* error: assertion *)
  ()

let stale_write r = (*@ given v : view  requires r |-> 0 at v *) r := 1 (* error: not-seen "race" *)

(* Two shares know the same write, so it is enough to have seen it through one. *)
let one_half_seen r = (*@ given v : view  requires r |->{1/2} 0 at v ** r |->{1/2} _ *) r := 1

let neither_half_seen r =
  (*@ given v w : view  requires r |->{1/2} 0 at v ** r |->{1/2} _ at w *)
  r := 1 (* error: not-seen *)

let the_copy_that_is_seen () = (*@ given (p : prop) (v : view)  requires p at v ** p  ensures p ** p at v *) ()
let both_copies () = (*@ given (p : prop) (v : view)  requires p at v ** p  ensures p ** p *) () (* error: postcondition *)
