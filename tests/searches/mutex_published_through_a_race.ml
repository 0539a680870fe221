(* explore --allow-races => ok *)

let () =
  let data = ref 0 and box = ref None in
  let reader =
    Domain.spawn (fun () ->
        match !box with
        | Some m ->
            Mutex.lock m;
            assert (!data = 42);
            Mutex.unlock m
        | None -> ())
  in
  data := 42;
  box := Some (Mutex.create ());
  Domain.join reader
