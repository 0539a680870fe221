(* A client of the interface of [Once]. Each domain that forces the value finds that the initialiser has
   run exactly once, and gets the very cell that it made. *)

let () =
  let runs = ref 0 and made = ref None in
  let init () =
    incr runs;
    let cell = ref 0 in
    cell := 42;
    made := Some cell;
    cell
  in
  let o =
    (*@ with fallible = false,
             p = fun cell -> runs |->{_} 1 ** made |->{_} Some cell ** cell |->{_} 42 *)
    Once.make init
  in
  let use () =
    let cell = Once.force o in
    assert (!runs = 1 && !cell = 42);
    cell
  in
  let other = Domain.spawn use in
  let mine = use () in
  assert (mine == Domain.join other)
