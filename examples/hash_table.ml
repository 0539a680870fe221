(* A hash table with linear probing and a reader-writer lock for each slot. It has any size, and any
   number of domains may use it, each for the keys that it owns.

   A domain holds one lock at a time, so a probe can wrap around without deadlock. That is enough,
   since a slot never becomes [Empty] again, and only the owner of a key adds or removes it. *)

type 'a contents = Empty | Removed | Used of int * 'a

exception Full

let home size key = if key mod size < 0 then (key mod size) + size else key mod size
let probe size key d = if home size key + d < size then home size key + d else home size key + d - size

(* A key is [At] a slot, or [Absent] with so many slots from its home on known not to be empty. *)
(*@ type 'a place = At of int * 'a | Absent of int

    function distance size key i = if home size key <= i then i - home size key else i + size - home size key
    function passed size key p = match p with At (i, _) -> distance size key i | Absent d -> d *)

(*@ machine m : 'a state = { size : int; mutable slots : int -> 'a contents; mutable keys : int -> 'a place }

    invariant forall i. match m.slots.(i) with Used (key, x) -> m.keys.(key) = At (i, x) | _ -> true
    invariant forall key. match m.keys.(key) with At (i, x) -> m.slots.(i) = Used (key, x) | _ -> true
    invariant forall key i.
      0 <= distance m.size key i < passed m.size key m.keys.(key) && 0 <= i < m.size -> m.slots.(i) <> Empty

    init start size = { size; slots = (fun _ -> Empty); keys = (fun _ -> Absent 0) }

    lemma look k i key
      requires Borrow.active k ** Borrow.shared k (m.slots.(i) |-> ?c) ** m.keys.(key) |-> ?p
      ensures Borrow.active k ** m.keys.(key) |-> p
      ensures match c with Used (other, x) when other = key -> p = At (i, x) | _ -> forall x. p <> At (i, x)
      ensures 0 <= i < m.size && 0 <= distance m.size key i < passed m.size key p -> c <> Empty

    transition pass i key
      requires m.slots.(i) |-> ?c ** m.keys.(key) |-> Absent ?d ** c <> Empty
      requires 0 <= i < m.size ** distance m.size key i <= d
      ensures m.slots.(i) |-> c ** m.keys.(key) |-> Absent (distance m.size key i + 1)

    transition put i key x
      requires m.slots.(i) |-> ?c ** m.keys.(key) |-> ?p
      requires match p with
        | At (j, _) -> j = i
        | Absent d -> distance m.size key i <= d && (c = Empty || c = Removed)
      ensures m.slots.(i) |-> Used (key, x) ** m.keys.(key) |-> At (i, x)

    transition clear i key
      requires m.slots.(i) |-> _ ** m.keys.(key) |-> At (i, _)
      ensures m.slots.(i) |-> Removed ** m.keys.(key) |-> Absent 0 *)

type 'a slot = { lock : 'a contents Rwlock.t; cell : 'a contents ref }
type 'a t = { table : 'a slot array (*@ field m : 'a state *) }

(*@ predicate holds m i cell c = cell |-> c ** m.slots.(i) |-> c

    predicate is_table t =
      t.m.size = Array.length t.table ** 0 < t.m.size
      ** forall i. 0 <= i < t.m.size -> t.table.(i) |->{_} ?s ** Rwlock.lock s.lock (holds t.m i s.cell)

    predicate lies t key p =
      t.m.keys.(key) |-> p ** match p with At (i, _) -> 0 <= i < t.m.size | Absent d -> 0 <= d

    predicate binds t key value = lies t key ?p ** value = match p with At (_, x) -> Some x | _ -> None *)

let create size =
  (*@ requires 0 < size  ensures is_table result ** forall key. binds result key None *)
  (*@ let m = start size *)
  let slot i =
    let cell = ref Empty in
    { lock = (*@ with p = holds m i cell, x = Empty *) Rwlock.make (); cell }
  in
  let table = (*@ with r = fun i s -> Rwlock.lock s.lock (holds m i s.cell) *) Array.init size slot in
  { table (*@ field m = m *) }

let rec find t key d =
  (*@ requires is_table t ** lies t key ?p ** 0 <= d
      requires match p with At _ -> d <= passed t.m.size key p | _ -> true
      ensures lies t key p ** result = match p with At (i, x) -> Some (i, x) | _ -> None *)
  let size = Array.length t.table in
  if d >= size then None
  else
    let i = probe size key d in
    let { lock; cell } = t.table.(i) in
    Rwlock.acquire_shared lock;
    (*@ assert Rwlock.reading lock ?c; let k = Borrow.start (Rwlock.reading lock c);
        Rwlock.borrow k lock; look t.m k i key *)
    let contents = !cell in
    (*@ Borrow.finish k *)
    Rwlock.release_shared lock;
    match contents with
    | Empty -> None
    | Used (other, x) when other = key -> Some (i, x)
    | _ -> find t key (d + 1)

let rec insert t key x d =
  (*@ requires is_table t ** lies t key (Absent ?n) ** 0 <= d <= n
      ensures binds t key (Some x)  raises Full -> binds t key None *)
  let size = Array.length t.table in
  if d >= size then raise Full;
  let i = probe size key d in
  let { lock; cell } = t.table.(i) in
  Rwlock.acquire_exc lock;
  match !cell with
  | Used _ ->
      (*@ pass t.m i key *)
      Rwlock.release_exc lock;
      insert t key x (d + 1)
  | Empty | Removed ->
      cell := Used (key, x);
      (*@ put t.m i key x *)
      Rwlock.release_exc lock

let query t key =
  (*@ requires is_table t ** binds t key ?value  ensures binds t key value ** result = value *)
  match find t key 0 with Some (_, x) -> Some x | None -> None

let update t key x =
  (*@ requires is_table t ** binds t key ?old
      ensures binds t key (Some x)  raises Full -> binds t key old ** old = None *)
  match find t key 0 with
  | None -> insert t key x 0
  | Some (i, _) ->
      let { lock; cell } = t.table.(i) in
      Rwlock.acquire_exc lock;
      cell := Used (key, x);
      (*@ put t.m i key x *)
      Rwlock.release_exc lock

let remove t key =
  (*@ requires is_table t ** binds t key _  ensures binds t key None *)
  match find t key 0 with
  | None -> ()
  | Some (i, _) ->
      let { lock; cell } = t.table.(i) in
      Rwlock.acquire_exc lock;
      cell := Removed;
      (*@ clear t.m i key *)
      Rwlock.release_exc lock

(* The keys collide, and the last slot wraps around. *)
let () =
  let t = create 2 in
  let use key () =
    (*@ requires binds t key None *)
    match update t key (10 * key) with
    | () ->
        assert (query t key = Some (10 * key));
        remove t key;
        assert (query t key = None)
    | exception Full -> assert (query t key = None)
  in
  let other = Domain.spawn (use 1) in
  use 3 ();
  Domain.join other
