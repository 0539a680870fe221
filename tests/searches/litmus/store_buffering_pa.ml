(* explore => data-race *)
(* explore --allow-races => ok 0 0 1 0 0 1 | 0 1 1 0 0 1 | 1 0 1 0 0 1 | 1 1 1 0 0 1 *)
let x = ref 0
let y = ref 0
let a = Atomic.make 0
let b = Atomic.make 0

let thread0 () =
  x := 1;
  let r01 = Atomic.get b in
  r01

let thread1 () =
  Atomic.set b 1;
  let r11 = !x in
  r11

let () =
  let d0 = Domain.spawn thread0 in
  let d1 = Domain.spawn thread1 in
  let r01 = Domain.join d0 in
  let r11 = Domain.join d1 in
  Printf.printf "%d %d %d %d %d %d" r01 r11 !x !y (Atomic.get a) (Atomic.get b)
