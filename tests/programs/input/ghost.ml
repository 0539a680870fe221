let writes r = (*@ requires r |-> 0 *) (*@ r := 1 *) () (* error: ghost *)
let leaks () = (*@ given n : int *) n (* error: ghost *)
