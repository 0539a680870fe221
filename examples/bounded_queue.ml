(* The ring buffer of Mével and Jourdan (ICFP 2021, figure 8). docs/queue.md explains the proof.

   The item of rank [k] goes in slot [k mod capacity]. The slot's status is [2 * k] while it waits for
   that item, and [2 * k + 1] while it holds it. *)

type 'a t = {
  head : int Atomic.t;
  tail : int Atomic.t;
  statuses : int Atomic.t array;
  items : 'a option array;
  (*@ field model : (view * view * ('a * view) list) ghost_ref
      field marks : (int, int * view) ghost_map
      field slots : (int, int * ('a * view) option) ghost_map
      field born : view *)
}

(*@ function later (a : int * view) (b : int * view) : bool =
      fst a < fst b || fst a = fst b && snd b <= snd a

    predicate is_queue q tv hv xs = q.model |->{1/2} (tv, hv, xs)

    invariant queue (q : 'a t) =
      let n = Array.length q.items in
      is_queue q ?tv ?hv ?xs
      ** q.tail |=> ?t carries join tv q.born ** q.head |=> ?h carries join hv q.born
      ** 0 <= t ** List.length xs = h - t ** h <= t + n ** 0 < n
      ** forall i. 0 <= i < n ->
           q.statuses.(i) |->{_} ?c at q.born ** c |=> ?s carries ?v
           ** q.marks.(i) |-> (s, v) by later
           ** q.slots.(i) |->{1/2} (?k, ?item)
           ** h - n <= k < h ** (k + n) mod n = i ** item = List.nth_opt xs (k - t)
           ** (s = (if k < t then 2 * k + 1 else 2 * k)
               \/ q.slots.(i) |->{1/2} _
                  ** match item with
                     | None -> s = 2 * (k + n) ** q.items.(i) |-> _ at v
                     | Some (x, w) -> s = 2 * k + 1 ** q.items.(i) |-> Some x at v ** w <= v) *)

let make capacity =
  (*@ let slots = ghost_map (0, None) *)
  let statuses =
    (*@ with r = fun i c -> c |=> 2 * i ** slots.(i) |-> (i - capacity, None) *)
    Array.init capacity (fun i -> (*@ slots.(i) <- (i - capacity, None) *) Atomic.make (2 * i))
  in
  let items = Array.make capacity None in
  (*@ let born = current_view () *)
  {
    head = Atomic.make 0;
    tail = Atomic.make 0;
    statuses;
    items;
    (*@ field model = ghost_ref (bottom, bottom, [])  field marks = ghost_map (0, bottom)
        field slots = slots  field born = born *)
  }

let try_enqueue q x =
  let h = Atomic.get q.head in
  let i = h mod Array.length q.items in
  let status = q.statuses.(i) in
  if Atomic.get status = 2 * h && Atomic.compare_and_set q.head h (h + 1) then begin
    (*@ let (tv, hv, xs) = !(q.model); q.model := (tv, join hv v, xs @ [ (x, v) ]);
        q.slots.(i) <- (h, Some (x, v)); commit true *)
    q.items.(i) <- Some x;
    Atomic.set status ((2 * h) + 1);
    (*@ q.marks.(i) <- (2 * h + 1, current_view ()) *)
    true
  end
  else false

let try_dequeue q =
  let t = Atomic.get q.tail in
  let capacity = Array.length q.items in
  let i = t mod capacity in
  let status = q.statuses.(i) in
  if Atomic.get status = (2 * t) + 1 && Atomic.compare_and_set q.tail t (t + 1) then begin
    (*@ q.slots.(i) <- (t, None);
        match !(q.model) with
        | (tv, hv, (x, _) :: rest) -> q.model := (join tv v, hv, rest); commit Some x
        | _ -> () *)
    let item = q.items.(i) in
    q.items.(i) <- None;
    Atomic.set status (2 * (t + capacity));
    (*@ q.marks.(i) <- (2 * (t + capacity), current_view ()) *)
    item
  end
  else None

let rec enqueue q x =
  if (*@ with v = v *) try_enqueue q x then (*@ commit *) () else (*@ with v = v *) enqueue q x

let rec dequeue q =
  match (*@ with v = v *) try_dequeue q with
  | Some x -> (*@ commit x *) x
  | None -> (*@ with v = v *) dequeue q
