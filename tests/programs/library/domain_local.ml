let own () =
  let k = Domain.DLS.new_key (fun () -> ref 0) in
  incr (Domain.DLS.get k);
  assert (!(Domain.DLS.get k) = 1)

let () = own ()

let bump k = (*@ requires Domain.DLS.holds k (Some ?n)  ensures Domain.DLS.holds k (Some (n + 1)) *) Domain.DLS.set k (Domain.DLS.get k + 1)

let () =
  let k = Domain.DLS.new_key (fun () -> 0) in
  Domain.DLS.set k 5;
  bump k;
  assert (Domain.DLS.get k = 6);
  assert (Domain.DLS.get k = 0) (* error: assertion *)

let () =
  let k = Domain.DLS.new_key (fun () -> 0) in
  Domain.DLS.set k 5;
  Domain.join (Domain.spawn (fun () -> (*@ ensures true *) assert (Domain.DLS.get k = 5))) (* error: precondition *)

(*@ predicate even (n : int) = n mod 2 = 0 *)

let add k n = (*@ requires Domain.DLS.all k even ** even n *) Domain.DLS.set k (Domain.DLS.get k + n)
let add_one k = (*@ requires Domain.DLS.all k even *) Domain.DLS.set k (Domain.DLS.get k + 1) (* error: precondition *)

let everywhere () =
  (*@ ensures true *)
  let k = (*@ with r = even *) Domain.DLS.new_key (fun () -> 0) in
  let child = Domain.spawn (fun () -> (*@ ensures true *) add k 2; assert (Domain.DLS.get k <> 1)) in
  add k 4;
  Domain.join child

let exclusive () =
  (*@ ensures true *)
  (*@ with r = fun c -> c |-> 0 *) Domain.DLS.new_key (fun () -> ref 0) (* error: postcondition *)

let () =
  let k = Domain.DLS.new_key (fun () -> 0) in
  Domain.DLS.set k 5;
  Domain.join (Domain.spawn (fun () -> assert (Domain.DLS.get k = 5))) (* error: precondition *)

let inherited () =
  (*@ ensures Domain.DLS.all result even *)
  (*@ with r = even *) Domain.DLS.new_key ~split_from_parent:(fun n -> n + 2) (fun () -> 0)

let odd_child () =
  (*@ ensures true *)
  (*@ with r = even *) Domain.DLS.new_key ~split_from_parent:succ (fun () -> 0) (* error: postcondition *)

let () = ignore (Domain.DLS.new_key ~split_from_parent:succ (fun () -> 0)) (* error: unsupported *)
