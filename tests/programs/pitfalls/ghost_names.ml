(* Code sees nothing that annotations declare. The twins are in ghost_code.ml. *)

(*@ lemma fact (n : int) ensures n <= n + 1
    function double (n : int) : int = 2 * n *)

type tagged = { n : int (*@ field tag : int *) }

let real_lemma n = (*@ ensures true *) fact n (* error: ghost "is ghost" *)
let real_function n = (*@ ensures true *) double n (* error: ghost "is ghost" *)
let returns_a_ghost n = (*@ ensures true *) (*@ let hidden = n *) hidden (* error: ghost "is ghost" *)
let reads_a_field (t : tagged) = (*@ ensures true *) t.tag (* error: ghost "is ghost" *)
let narrowed x = (*@ requires 0 <= x  ensures 0 <= result *) x
let at_another_type () = (*@ ensures true *) narrowed true (* error: type *)
