(* explore => ok 1 2 1 true false *)

let key = Domain.DLS.new_key (fun () -> ref 0)
let next () = incr (Domain.DLS.get key); !(Domain.DLS.get key)

let () =
  let first = next () in
  let child = Domain.spawn (fun () -> (next (), Domain.self (), Domain.is_main_domain ())) in
  let second = next () in
  let theirs, id, is_main = Domain.join child in
  Printf.printf "%d %d %d %b %b" first second theirs (id = Domain.get_id child && id <> Domain.self ()) is_main
