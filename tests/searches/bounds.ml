(* explore => bounds *)
let next = Atomic.make 0 and slots = Array.make 1 0
let claim () = if Atomic.get next < 1 then slots.(Atomic.fetch_and_add next 1) <- 1
let () = let d = Domain.spawn claim in claim (); Domain.join d
