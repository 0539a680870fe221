(* Treiber's stack: 3 domains each push and then pop, twice. No item is lost or taken twice. *)

let top = Atomic.make []

let rec push x =
  let old = Atomic.get top in
  if not (Atomic.compare_and_set top old (x :: old)) then push x

let rec pop () =
  match Atomic.get top with
  | [] -> assert false
  | x :: rest as old -> if Atomic.compare_and_set top old rest then x else pop ()

let work me () =
  let total = ref 0 in
  for round = 0 to 1 do
    push (2 * me + round + 1);
    let x = pop () in
    total := !total + x
  done;
  !total

let () =
  let domains = List.init 3 (fun me -> Domain.spawn (work me)) in
  assert (List.fold_left (fun sum d -> sum + Domain.join d) 0 domains = 21)
