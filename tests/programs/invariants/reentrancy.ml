(*@ invariant token (g : int ghost_ref) = g |-> ?n ** 0 <= n *)

let once () = (*@ given g  requires token g *) (*@ open token g; g := !g + 1 *) ()
let not_held () = (*@ given g *) (*@ open token g *) () (* error: invariant *)
let twice () = (*@ given g  requires token g  ensures false *) (*@ open token g; open token g *) () (* error: reentrancy *)
let reopened () = (*@ given g  requires token g *) (*@ open token g; close token g; open token g *) ()
let not_open () = (*@ given g  requires token g *) (*@ close token g *) () (* error: invariant "not open" *)
let distinct () = (*@ given g h  requires token g ** token h ** g <> h *) (*@ open token g; open token h *) ()
let alias () = (*@ given g h  requires token g ** token h *) (*@ open token g; open token h *) () (* error: reentrancy *)

(*@ lemma bump (g : int ghost_ref) requires token g proof open token g; g := !g + 1
    lemma indirect (g : int ghost_ref) requires token g proof bump g *)

let through_a_lemma () = (*@ given g  requires token g *) (*@ indirect g; indirect g *) ()

let lemma_while_open () =
  (*@ given g  requires token g *)
  (*@ open token g *)
  (*@ indirect g *) (* error: reentrancy *)
  ()

(*@ invariant any (g : 'a ghost_ref) = g |-> _ *)

(* The two may be one cell, when ['a] is [int]. *)
let alias_at_another_type () =
  (*@ given (g : 'a ghost_ref) (h : int ghost_ref)  requires any g ** any h *)
  (*@ open any g; open any h *) (* error: reentrancy *)
  ()

(*@ invariant box (a : int Atomic.t) = a |=> _ carries ?v *)

let open_acquires_nothing a =
  (*@ requires box a *)
  (*@ open box a; assert a |=> _ carries ?v *)
  (*@ assert seen v *) (* error: assertion *)
  ()

let access_acquires a =
  (*@ requires box a *)
  (*@ open box a; assert a |=> _ carries ?v *)
  ignore (Atomic.get a) (*@ assert seen v *)
