(* Double-checked initialisation. The first test is outside the lock, so it races with the write, and
   a domain may get the table and still see it empty. *)

let lock = Mutex.create ()
let cache = ref None

let table () =
  match !cache with
  | Some table -> table
  | None ->
      Mutex.protect lock (fun () ->
          match !cache with
          | Some table -> table
          | None ->
              let table = Array.make 1 0 in
              table.(0) <- 7;
              cache := Some table;
              table)

let () =
  let check () = assert ((table ()).(0) = 7) in
  let other = Domain.spawn check in
  check ();
  Domain.join other
