(* explore => data-race *)
(* explore --allow-races => ok 0 0 1 1 0 | 0 0 2 1 0 | 1 0 1 1 0 | 1 0 2 1 0 *)
let x = ref 0
let y = ref 0
let a = Atomic.make 0
let b = Atomic.make 0

let thread0 () =
  Atomic.set a 1;
  y := 1;
  ()

let thread1 () =
  y := 2;
  let r11 = Atomic.get a in
  r11

let () =
  let d0 = Domain.spawn thread0 in
  let d1 = Domain.spawn thread1 in
  let () = Domain.join d0 in
  let r11 = Domain.join d1 in
  Printf.printf "%d %d %d %d %d" r11 !x !y (Atomic.get a) (Atomic.get b)
