let update () = (*@ given g  requires g |-> 1  ensures g |-> 2 *) (*@ g := !g + 1 *) ()
let update_half () = (*@ given g  requires g |->{1/2} 1 *) (*@ g := 2 *) () (* error: no-permission *)
let objective () = (*@ given (g : int ghost_ref) (v : view)  requires g |-> 1 at v  ensures g |-> 1 *) ()
let allocate () = (*@ ensures exists g : int ghost_ref. g |-> 3 *) (*@ let g = ghost_ref 3 *) ()
let invent () = (*@ ensures exists g : int ghost_ref. g |-> 3 *) () (* error: postcondition *)

let map k =
  (*@ requires k <> 0 *)
  (*@ let m = ghost_map false; m.(k) := true; assert m.(0) |-> false ** m.(k) |-> true *)
  ()

let map_same_key k =
  (*@ ensures true *)
  (*@ let m = ghost_map false; m.(k) := true *)
  (*@ assert m.(0) |-> false *) (* error: assertion "k = 0" *)
  ()

type counter = { cell : int ref (*@ field limit : int *) }

let bounded () = (*@ ensures result.limit = 5 ** result.cell |-> 0 *) { cell = ref 0 (*@ field limit = 5 *) }
let other_limit () = (*@ ensures result.limit = 6 *) { cell = ref 0 (*@ field limit = 5 *) } (* error: postcondition *)

(* The compiler may share records that differ in ghost fields only. *)
let shared a b = (*@ ensures result -> a.cell == b.cell *) a == b
let shared_ghost a b = (*@ ensures result -> a.limit = b.limit *) a == b (* error: postcondition *)

type tagged = { n : int (*@ field tag : int *) }

let equal a b = (*@ ensures result = (a.n = b.n) *) a = b
let equal_ghost a b = (*@ ensures result -> a.tag = b.tag *) a = b (* error: postcondition *)

let assumed x = (*@ ensures 0 < x *) (*@ assume 0 < x *) ()
let asserted x = (*@ ensures true *) (*@ assert 0 < x *) () (* error: assertion *)
let ghost_name_hides_nothing x = (*@ ensures result = x *) (*@ let x = 0 *) x

(* At a type variable, the code's [=] is not the logic's: it may ignore ghost fields. *)
let eq a b = a = b

(*@ lemma on_ints (a : int) (b : int) requires eq a b ensures a = b *)
(*@ lemma on_any (a : 'a) (b : 'a) requires eq a b ensures a = b *) (* error: postcondition *)
