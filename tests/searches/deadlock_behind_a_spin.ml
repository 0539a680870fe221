(* explore => deadlock *)
let a = Mutex.create () and b = Mutex.create () and fin = Atomic.make 0
let w x y () = Mutex.lock x; Mutex.lock y; Mutex.unlock y; Mutex.unlock x; Atomic.incr fin
let () = let d = Domain.spawn (w a b) and e = Domain.spawn (w b a) in
 while Atomic.get fin < 2 do Domain.cpu_relax () done; Domain.join d; Domain.join e
