(* A client of a lock, in the fragment of Cosmo that is ordinary concurrent separation logic: the
   lock's signature hides the memory model. It is proved once, and run with two locks.

   Any number of domains fill a histogram, made of a record and an array. No access races or is out
   of bounds, no count is negative, and none exceeds the largest on record. *)

type counts = { bins : int array; mutable largest : int }

(*@ predicate consistent (c : counts) =
      c.largest |-> ?m
      ** (forall i. 0 <= i < Array.length c.bins -> c.bins.(i) |-> ?n ** 0 <= n <= m) *)

module Make (L : Lock.S) = struct
  type t = { lock : L.t; counts : counts }

  (*@ predicate histogram (h : t) (size : int) =
        L.lock h.lock (consistent h.counts) ** Array.length h.counts.bins = size *)

  let make size =
    (*@ requires 0 <= size  ensures histogram result size *)
    let counts = { bins = Array.make size 0; largest = 0 } in
    { lock = (*@ with p = consistent counts *) L.make (); counts }

  let record h bin =
    (*@ requires histogram h ?size ** 0 <= bin < size *)
    L.acquire h.lock;
    let c = h.counts in
    let n = c.bins.(bin) + 1 in
    c.bins.(bin) <- n;
    if n > c.largest then c.largest <- n;
    L.release h.lock

  (* How far a bin is behind the fullest one. *)
  let gap h bin =
    (*@ requires histogram h ?size ** 0 <= bin < size  ensures 0 <= result *)
    L.acquire h.lock;
    let behind = h.counts.largest - h.counts.bins.(bin) in
    L.release h.lock;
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

  let run () =
    (*@ ensures true *)
    let h = make 2 in
    fill h 3;
    assert (gap h 0 >= 0)
end

module With_spin = Make (Spin_lock)
module With_ticket = Make (Ticket_lock)

let () =
  With_spin.run ();
  With_ticket.run ()
