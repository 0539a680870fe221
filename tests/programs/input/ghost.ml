let writes r = (*@ requires r |-> 0 *) (*@ r := 1 *) () (* error: ghost *)
let reads r = (*@ requires r |-> 0  ensures !r = 0 *) () (* error: ghost *)
