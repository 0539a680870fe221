(* A ring for one producer and one consumer. The item of rank [k] goes in slot [k land (size - 1)].

   Each side keeps a plain copy of the other's index, and reads the real one only when that copy says
   that it cannot go on. It then takes from the invariant all the slots that the other has passed. *)

type 'a t = {
  slots : 'a option array;
  head : int Atomic.t;
  tail : int Atomic.t;
  mutable head_cache : int;
  mutable tail_cache : int;
  (*@ field model : 'a list ghost_ref
      field items : (int, 'a option) ghost_map
      field head_seen : int ghost_ref
      field tail_seen : int ghost_ref *)
}

exception Empty
exception Full

let size q = Array.length q.slots
let index q k = k land (size q - 1)

(*@ function capacity q = size q
    function is_ring q = 0 < size q && size q land (size q - 1) = 0
    predicate is_queue q xs = q.model |->{1/2} xs

    predicate free q first stop = forall k. first <= k < stop -> q.slots.(index q k) |-> _

    predicate full q (p : 'a -> prop) first stop =
      forall k. first <= k < stop ->
        q.slots.(index q k) |-> Some ?x ** q.items.(k) |->{1/2} Some x ** p x

    invariant ring (q : 'a t) p =
      q.head |=>{1/2} ?h carries ?hv ** q.head_seen |->{1/2} ?hc
      ** q.tail |=>{1/2} ?t carries ?tv ** q.tail_seen |->{1/2} ?tc
      ** 0 <= hc <= h <= tc <= t <= hc + size q ** is_queue q ?xs ** List.length xs = t - h
      ** free q (hc + size q) (h + size q) at hv ** full q p tc t at tv
      ** (forall k. h <= k < t -> q.items.(k) |->{1/2} List.nth_opt xs (k - h))
      ** (forall k. t <= k -> q.items.(k) |-> _)

    predicate producer q p =
      ring q p ** q.tail |=>{1/2} ?t ** q.head_cache |-> ?hc ** q.head_seen |->{1/2} hc
      ** free q t (hc + size q) ** 0 <= t <= hc + size q ** is_ring q

    predicate consumer q p =
      ring q p ** q.head |=>{1/2} ?h ** q.tail_cache |-> ?tc ** q.tail_seen |->{1/2} tc
      ** full q p h tc ** 0 <= h <= tc ** is_ring q *)

let create n =
  {
    slots = Array.make n None;
    head = Atomic.make 0;
    tail = Atomic.make 0;
    head_cache = 0;
    tail_cache = 0;
    (*@ field model = ghost_ref []  field items = ghost_map None
        field head_seen = ghost_ref 0  field tail_seen = ghost_ref 0 *)
  }

let push_exn q x =
  let t = Atomic.get q.tail in
  if t - q.head_cache = size q then begin
    let h = Atomic.get q.head in
    (*@ open atomic; q.head_seen := h *)
    q.head_cache <- h;
    if t - h = size q then raise Full
  end;
  q.slots.(index q t) <- Some x;
  Atomic.set q.tail (t + 1)
  (*@ q.items.(t) <- Some x; q.model := !(q.model) @ [ x ]; commit *)

let pop_exn q =
  let h = Atomic.get q.head in
  if h = q.tail_cache then begin
    let t = Atomic.get q.tail in
    (*@ open atomic; q.tail_seen := t *)
    q.tail_cache <- t;
    if h = t then raise Empty
  end;
  let x = Option.get q.slots.(index q h) in
  q.slots.(index q h) <- None;
  Atomic.set q.head (h + 1);
  (*@ q.items.(h) <- None;
      match !(q.model) with _ :: rest -> q.model := rest; commit x | [] -> () *)
  x
