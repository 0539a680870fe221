(* Simpson's four-slot register. The slots are plain cells, two on each side. The writer avoids the side
   that the reader has announced, and within a side it avoids the current slot.

   The invariant keeps the slots, at the view that their side's flag carries. The writer takes out a
   whole slot, and the reader half of one. The stamp of a side is the rank of its current value. The
   announced side is never ahead of the latest, since it is written only while it is the latest. *)

(*@ type writing = Idle | Filling of bool | Filled of bool
    type reading = Chosen of bool | Holding of bool *)

type 'a t = {
  slots : 'a array;
  left : bool Atomic.t;
  right : bool Atomic.t;
  latest : bool Atomic.t;
  announced : bool Atomic.t;
  (*@ field model : (('a * view) list * int) ghost_ref
      field writing : writing ghost_ref
      field reading : reading ghost_ref
      field stamps : (bool, int) ghost_map
      field newest : int ghost_ref *)
}

let current r side = if side then r.right else r.left
let slot side i = (if side then 2 else 0) + if i then 1 else 0

(*@ function below (a : int) (b : int) : bool = a <= b

    predicate written r xs i = r.model |->{1/2} (xs, i)
    predicate finished r j = r.newest |->{_} j by below
    predicate half r s i = r.slots.(slot s i) |->{1/2} _ at _

    predicate side r s k xs writing a reading =
      current r s |=>{3/4} ?i carries ?v ** r.stamps.(s) |-> k by below
      ** r.slots.(slot s i) |->{1/2} ?x at v ** List.nth_opt xs k = Some (x, ?w) ** w <= v
      ** (if (a, reading) <> (s, Holding i) then half r s i)
      ** (let held = (a, reading) = (s, Holding (not i)) in
          if writing = Filling s then not held
          else r.slots.(slot s (not i)) |->{if held then 1/2 else 1} _ at v)
      ** (writing = Filled s -> k = List.length xs - 1)

    invariant register (r : 'a t) =
      written r ?xs ?last ** r.writing |->{1/2} ?writing ** r.reading |->{1/2} ?reading
      ** r.latest |=> ?latest ** r.announced |=>{3/4} ?a
      ** side r false ?k0 xs writing a reading ** side r true ?k1 xs writing a reading
      ** r.newest |-> ?k by below ** k = (if latest then k1 else k0)
      ** last <= (if a then k1 else k0) <= k
      ** (if a = latest then reading <> Chosen (not a) else writing <> Filling a && writing <> Filled a)

    predicate writer r =
      register r ** r.writing |->{1/2} Idle ** r.left |=>{1/4} _ ** r.right |=>{1/4} _

    predicate reader r =
      register r ** r.announced |=>{1/4} ?a ** r.reading |->{1/2} ?reading
      ** match reading with Holding i -> half r a i | Chosen _ -> true *)

let make x =
  {
    slots = Array.make 4 x;
    left = Atomic.make false;
    right = Atomic.make false;
    latest = Atomic.make false;
    announced = Atomic.make false;
    (*@ field model = ghost_ref ([ (x, v) ], 0)  field stamps = ghost_map 0  field newest = ghost_ref 0
        field writing = ghost_ref Idle  field reading = ghost_ref (Chosen false) *)
  }

let write r x =
  let side = not (Atomic.get r.announced) in
  (*@ r.writing := Filling side *)
  let i = not (Atomic.get (current r side)) in
  r.slots.(slot side i) <- x;
  Atomic.set (current r side) i;
  (*@ let (xs, last) = !(r.model); r.model := (xs @ [ (x, v) ], last); commit;
      r.stamps.(side) <- List.length xs; r.writing := Filled side;
      assert r.latest |=> ?latest; r.newest := r.stamps.(latest) *)
  Atomic.set r.latest side
  (*@ r.newest := r.stamps.(side); r.writing := Idle *)

let read r =
  let side = Atomic.get r.latest in
  (*@ r.reading := Chosen side *)
  Atomic.set r.announced side;
  let i = Atomic.get (current r side) in
  (*@ r.reading := Holding i; r.model := (fst !(r.model), r.stamps.(side)); commit *)
  r.slots.(slot side i)
