(*@ invariant counts (c : int Atomic.t) = c |=> ?n ** 0 <= n *)

let rec bump c backoff =
  (*@ requires counts c *)
  let n = Atomic.get c in
  if not (Atomic.compare_and_set c n (n + 1)) then bump c (Backoff.once backoff)

let start c = (*@ requires counts c *) bump c Backoff.default

let padded () =
  (*@ ensures counts result *)
  Atomic.make 0 |> Multicore_magic.copy_as_padded

let waits_change () =
  (*@ ensures true *)
  assert (Backoff.once Backoff.default == Backoff.default) (* error: assertion *)

let wait_is_bounded b = (*@ ensures result <= 30 *) Backoff.get_wait_log b
let wait_is_unknown b = (*@ ensures result = 4 *) Backoff.get_wait_log b (* error: postcondition *)
let fenced c = (*@ requires counts c *) Multicore_magic.fence c
let relaxed c = (*@ requires counts c *) Multicore_magic.fenceless_get c (* error: unsupported *)

let unpadded n =
  (*@ requires 0 < n  ensures result = n + 7 *)
  let a = Multicore_magic.make_padded_array n 7 in
  Multicore_magic.length_of_padded_array a + Array.unsafe_get a (n - 1)

let in_the_padding n =
  (*@ requires 0 < n *)
  Array.unsafe_get (Multicore_magic.make_padded_array n 7) n (* error: bounds *)

let tuned () = (*@ ensures true *) Backoff.create ~upper_wait_log:8 ()
let too_low () = (*@ ensures true *) Backoff.create ~upper_wait_log:3 () (* error: assertion *)
let maybe_padded padded = (*@ ensures result |=> 0 *) Multicore_magic.copy_as ~padded (Atomic.make 0)
