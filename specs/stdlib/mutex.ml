type t

(*@ duplicable objective predicate guards (m : t) (p : prop)
    local predicate held (m : t) *)

external allocate : unit -> t = "mutex_create"
external acquire : t -> unit = "mutex_lock"
external release : t -> unit = "mutex_unlock"

let create () =
  (*@ trusted  given p : prop  requires p  ensures guards result p *)
  allocate ()

(* OCaml raises [Sys_error] when the holder locks again. *)
let lock m =
  (*@ trusted  requires guards m ?p  without held m  ensures p ** held m *)
  acquire m

let unlock m =
  (*@ trusted  requires guards m ?p ** held m ** p *)
  release m

let protect m f =
  lock m;
  match f () with
  | x ->
      unlock m;
      x
  | exception e ->
      unlock m;
      raise e

external attempt : t -> bool = "mutex_try_lock"

let try_lock m =
  (*@ trusted  requires guards m ?p  ensures if result then p ** held m *)
  attempt m
