(* A borrow of a cell that may hold a filler allows no read. *)

let lend d =
  (*@ given p : prop
      requires Domain.joinable d p  ensures Borrow.active ?k ** Borrow.shared k p *)
  Domain.join d;
  (*@ let k = Borrow.start p *) ()

let () =
  let r = ref "abc" in
  let d = Domain.spawn (fun () -> r := Obj.magic ()) in
  lend d;
  assert (String.length !r >= 0) (* error: no-permission *)
