let in_order () =
  (*@ ensures result = [ 1; 2; 3; 4; 5 ] *)
  let q = Queue.create () in
  List.iter (fun x -> Queue.add x q) [ 1; 2; 3; 4; 5 ];
  List.init 5 (fun _ -> Queue.take q)

let last_first () =
  (*@ ensures result = 2 *)
  let q = Queue.create () in
  Queue.add 1 q;
  Queue.add 2 q;
  Queue.take q (* error: postcondition *)
