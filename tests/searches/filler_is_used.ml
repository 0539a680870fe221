(* explore => precondition *)

type point = { x : int }

let () =
  match Random.int 9 with
  | 0 -> print_int (Obj.magic () + 1)
  | 1 -> ( match Obj.magic () with Some _ -> () | None -> ())
  | 2 -> if Obj.magic () then ()
  | 3 -> ignore (Obj.magic ()).x
  | 4 -> !(Obj.magic ())
  | 5 -> (Obj.magic () : unit -> unit) ()
  | 6 -> ignore ([ Obj.magic () ] = [ 1 ])
  | 7 -> ignore (Atomic.compare_and_set (Atomic.make (Obj.magic ())) 0 1)
  | _ -> Domain.join (Domain.spawn (Obj.magic ()))
