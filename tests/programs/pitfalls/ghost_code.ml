(* Ghost code that leaves the program as it was: the twins of files that are refused whole. *)

(*@ lemma fact (n : int) ensures n <= n + 1
    function double (n : int) : int = 2 * n *)

let pure n = n + 1
let writes_ghost () = (*@ given g  requires g |-> 0 *) (*@ g := 1 *) ()
let stores_data () = (*@ ensures true *) (*@ let g = ghost_ref [ 1 ] *) ()
let calls_pure n = (*@ ensures true *) (*@ let m = pure n; assert n < m *) ()
let every_case o = (*@ ensures true *) (*@ match o with Some n -> fact n | None -> () *) ()
let ghost_lemma n = (*@ ensures true *) (*@ fact n *) n
let ghost_function n = (*@ ensures result = double n *) 2 * n
let keeps_a_ghost n = (*@ ensures result = n *) (*@ let hidden = n; assert hidden = n *) n

(* A contract that narrows a type holds its callers to it. *)
let narrowed x = (*@ requires 0 <= x  ensures 0 <= result *) x
let at_the_narrow_type () = (*@ ensures true *) narrowed 1

(* A ghost name does not capture the code's. *)
let not_captured x = (*@ ensures result = x *) (*@ let x = 0 *) x
let captured x = (*@ ensures result = 0 *) (*@ let x = 0 *) x (* error: postcondition *)

type unboxed = N of int [@@unboxed]
type boxed = N of int

let typed_by_code (x : unboxed) = (*@ ensures result *) match x with N n -> x == N n
