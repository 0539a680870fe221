(* A client of a lock, in the fragment of Cosmo that is ordinary concurrent separation logic: the
   lock's contract hides the memory model.

   Any number of domains fill a histogram, made of a record and an array. No access races or is out
   of bounds, no count is negative, and none exceeds the largest on record. *)

type counts = { bins : int array; mutable largest : int }
type t = { lock : Mutex.t; counts : counts }

(*@ predicate consistent (c : counts) =
      c.largest |-> ?m
      ** (forall i. 0 <= i < Array.length c.bins -> c.bins.(i) |-> ?n ** 0 <= n <= m)

    predicate histogram (h : t) (size : int) =
      Mutex.guards h.lock (consistent h.counts) ** Array.length h.counts.bins = size *)

let make size =
  (*@ requires 0 <= size  ensures histogram result size *)
  let counts = { bins = Array.make size 0; largest = 0 } in
  { lock = (*@ with p = consistent counts *) Mutex.create (); counts }

let record h bin =
  (*@ requires histogram h ?size ** 0 <= bin < size *)
  Mutex.lock h.lock;
  let c = h.counts in
  let n = c.bins.(bin) + 1 in
  c.bins.(bin) <- n;
  if n > c.largest then c.largest <- n;
  Mutex.unlock h.lock

(* How far a bin is behind the fullest one. *)
let gap h bin =
  (*@ requires histogram h ?size ** 0 <= bin < size  ensures 0 <= result *)
  Mutex.lock h.lock;
  let behind = h.counts.largest - h.counts.bins.(bin) in
  Mutex.unlock h.lock;
  behind

(* One domain for each of [samples] samples. *)
let rec fill h samples =
  (*@ requires histogram h ?size ** 0 < size *)
  if samples > 0 then begin
    let bin = samples mod Array.length h.counts.bins in
    let worker = Domain.spawn (fun () -> record h bin) in
    fill h (samples - 1);
    Domain.join worker
  end

let () =
  let h = make 2 in
  fill h 3;
  assert (gap h 0 >= 0)
