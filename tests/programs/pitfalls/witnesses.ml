(* A witness is one value, and naming it makes no resource. *)

let same_value (a : int ref) b = (*@ requires a |-> 1 ** b |-> 1  ensures a |-> ?x ** b |-> x *) ()
let two_values (a : int ref) b = (*@ requires a |-> 1 ** b |-> 2  ensures a |-> ?x ** b |-> x *) () (* error: postcondition *)
let one_equation n = (*@ ensures exists x. x = n + 1 ** x - 1 = n *) ()
let two_equations n = (*@ ensures exists x. x = n + 1 ** x = n *) () (* error: postcondition *)
let own_equation () = (*@ ensures exists x. x = x + 1 *) () (* error: postcondition *)

let depends_on_the_index () = (*@ ensures forall i : int. exists x. x = i *) ()
let escapes_the_index () = (*@ ensures exists x. forall i : int. x = i *) () (* error: postcondition *)

let both () = (*@ given (g : int ghost_ref) (h : int ghost_ref)  requires g |-> _ ** h |-> _ *) ()

let two_cells () =
  (*@ given a b : int ghost_ref  requires a |-> 0 ** b |-> 0 *)
  (*@ with g = a, h = b *) both ()

let one_cell_twice () =
  (*@ given a b : int ghost_ref  requires a |-> 0 ** b |-> 0 *)
  (*@ with g = a, h = a *) both () (* error: precondition *)

let one_cell_found_twice () = (*@ given a : int ghost_ref  requires a |-> 0 *) both () (* error: precondition *)
