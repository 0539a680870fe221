let rec incr c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n + 1 ** result = n *)
  let n = Atomic.get c in
  if Atomic.compare_and_set c n (n + 1) then (*@ commit n *) n else incr c

let in_one_step c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n + 1 *)
  Atomic.incr c

let in_two_steps c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n + 1 *)
  Atomic.set c (Atomic.get c + 1) (* error: atomicity *)

let no_effect c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n + 1 *)
  ignore (Atomic.get c) (* error: atomicity *)

let two_commits c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n + 1 *)
  Atomic.incr c; (*@ commit *)
  Atomic.incr c (*@ commit *) (* error: atomicity *)

let change_and_undo c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n *)
  Atomic.incr c; (* error: atomicity "does not commit" *)
  Atomic.decr c

let looks_differ (c : int Atomic.t) =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n *)
  let first = Atomic.get c in
  assert (Atomic.get c = first) (* error: assertion *)

let other_result c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n ** result = n *)
  let n = Atomic.get c in (*@ commit n *)
  n + 1 (* error: atomicity "committed to" *)

let plain_access r =
  (*@ atomic requires r |-> ?n at bottom  atomic ensures r |-> n at bottom *)
  ignore !r (* error: no-permission *)

let spin c =
  (*@ atomic requires c |=> ?held  atomic ensures c |=> true ** not held *)
  while not (Atomic.compare_and_set c false true) do () done

let commit_in_each_round c : unit =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n + 1 *)
  while true do Atomic.incr c (*@ commit *) done (* error: atomicity "go round again" *)

let flag_after_commit c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n + 1 *)
  let finished = ref false in
  while not !finished do
    (*@ invariant finished |-> false *)
    let n = Atomic.get c in
    if Atomic.compare_and_set c n (n + 1) then (*@ commit *) finished := true
  done

let flag_not_always_set c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n + 1 *)
  let finished = ref false in
  while not !finished do
    (*@ invariant finished |-> false *)
    let n = Atomic.get c in
    if Atomic.compare_and_set c n (n + 1) then (*@ commit *) finished := n > 0 (* error: atomicity "go round again" *)
  done

let last_round_counts c r =
  (*@ requires r |-> 0  atomic requires c |=> ?n  atomic ensures c |=> n + 1  ensures r |-> 0 *)
  let finished = ref false in
  while not !finished do (* error: postcondition *)
    (*@ invariant finished |-> false *)
    let n = Atomic.get c in
    if Atomic.compare_and_set c n (n + 1) then (*@ commit *) (finished := true; r := 1)
  done

let raise_before c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n + 1  raises Exit -> true *)
  if Atomic.get c < 0 then raise Exit;
  Atomic.incr c

let raise_after c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n + 1  raises Exit -> true *)
  Atomic.incr c; (*@ commit *)
  raise Exit (* error: atomicity "after the commit" *)

let binders_reach_ensures c =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n  ensures result = n *)
  Atomic.get c
