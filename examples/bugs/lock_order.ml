(* Two transfers take the same two locks in opposite orders. *)

type account = { lock : Mutex.t; mutable balance : int }

let transfer source target amount =
  Mutex.lock source.lock;
  Mutex.lock target.lock;
  source.balance <- source.balance - amount;
  target.balance <- target.balance + amount;
  Mutex.unlock target.lock;
  Mutex.unlock source.lock

let () =
  let a = { lock = Mutex.create (); balance = 10 } in
  let b = { lock = Mutex.create (); balance = 10 } in
  let other = Domain.spawn (fun () -> transfer b a 1) in
  transfer a b 2;
  Domain.join other
