(* [nan] differs from itself and [compare] reads through cells, so neither is the logic's [=]. *)

let equal x = x = x
let on_ints (x : int) = (*@ ensures result *) equal x
let on_floats (x : float) = (*@ ensures result *) equal x (* error: unsupported *)
let inside_data (x : float option) = (*@ ensures result *) x = x (* error: unsupported *)
let not_a_number () = (*@ ensures result *) nan = nan (* error: unsupported *)
let compared (a : int ref) b = (*@ ensures true *) compare a b (* error: unsupported *)
