(* explore => ok 0 false | 0 true | 1 false | 1 true | 2 false | 2 true *)

let () =
  let unused = ref (Random.bits ()) in
  let child = Domain.spawn Random.bool in
  unused := Random.int 3;
  Printf.printf "%d %b" !unused (Domain.join child)
