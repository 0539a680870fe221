(* Each access is atomic, but the increment is not. *)

let count = Atomic.make 0
let increment () = Atomic.set count (Atomic.get count + 1)

let () =
  let other = Domain.spawn increment in
  increment ();
  Domain.join other;
  assert (Atomic.get count = 2)
