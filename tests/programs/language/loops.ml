let count n =
  (*@ requires 0 <= n  ensures result = n *)
  let r = ref 0 in
  while !r < n do
    (*@ invariant r |-> ?k ** k <= n *)
    incr r
  done;
  !r

let on_entry n =
  (*@ ensures true *)
  let r = ref 0 in
  while !r < n do (* error: loop-invariant "starts" *)
    (*@ invariant r |-> ?k ** k <= n *)
    incr r
  done

let each_round n =
  (*@ requires 0 <= n *)
  let r = ref 0 in
  while !r < n do
    (*@ invariant r |-> ?k ** k <= n *)
    r := !r + 2 (* error: loop-invariant "again" *)
  done

let left_outside r =
  (*@ requires r |-> 0  ensures r |-> 0 *)
  for _ = 1 to 3 do
    incr r (* error: no-permission "a loop gets only" *)
  done

let framed (r : int ref) = (*@ requires r |-> 0  ensures r |-> 0 *) for _ = 1 to 3 do () done

let any_range lo hi =
  (*@ ensures result = max 0 (hi - lo + 1) *)
  let r = ref 0 in
  for i = lo to hi do
    (*@ invariant r |-> i - lo *)
    incr r
  done;
  !r

let backwards_range lo hi =
  (*@ ensures result = hi - lo + 1 *)
  let r = ref 0 in
  for i = lo to hi do
    (*@ invariant r |-> i - lo *)
    incr r
  done;
  !r (* error: postcondition *)

let downwards n =
  (*@ requires 0 <= n  ensures result = n *)
  let r = ref 0 in
  for i = n downto 1 do
    (*@ invariant r |-> n - i *)
    assert (1 <= i && i <= n);
    incr r
  done;
  !r

let writes_are_newer r =
  (*@ requires r |-> _ *)
  (*@ let v = current_view () *)
  for _ = 1 to 2 do
    (*@ invariant r |-> _ *)
    r := 1
  done
  (*@ assert r |-> _ at v *) (* error: assertion *)
