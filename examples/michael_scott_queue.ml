(* The queue of Michael and Scott: a linked list, in which each [next] is set once, by a CAS.

   [head] is the node before the oldest item. [tail] is only a hint: it may lag behind the last node, and
   whoever finds that it does moves it on. Each node has an invariant of its own, so a domain may use
   one that has long left the list. Ranks show that an old head with no successor is still the head. *)

type 'a node = {
  mutable item : 'a option;
  next : 'a node option Atomic.t;
  (*@ field rank : int
      field offer : view
      field successor : 'a node option ghost_ref *)
}

type 'a t = {
  head : 'a node Atomic.t;
  tail : 'a node Atomic.t;
  (*@ field model : ('a * view) list ghost_ref
      field last : 'a node ghost_ref
      field popped : int ghost_ref *)
}

exception Empty

(*@ function below (a : int) (b : int) : bool = a <= b

    predicate is_queue q xs = q.model |->{1/2} xs

    invariant linked (q : 'a t) n =
      n.next |=> ?next carries ?v
      ** match next with
         | None -> n.successor |->{1/2} None ** q.last |->{1/2} n
         | Some m -> n.successor |->{_} next ** m.rank = n.rank + 1 ** m.offer <= v ** linked q m

    predicate chain (n : 'a node) xs last =
      match xs with
      | [] -> n = last
      | (x, v) :: rest ->
          n.successor |->{_} Some ?m ** m.item |-> Some x at v ** m.offer = v ** chain m rest last

    lemma extend (n : 'a node) xs last item m
      requires chain n xs last ** chain last [ item ] m  ensures chain n (xs @ [ item ]) m
      decreases xs
      proof match xs with
        | [] -> ()
        | _ :: rest -> unfold chain n xs last; assert chain ?k rest last; extend k rest last item m

    invariant queue (q : 'a t) =
      q.head |=> ?first ** linked q first ** q.tail |=> ?hint ** linked q hint
      ** is_queue q ?xs ** q.last |->{1/2} ?last ** last.successor |->{1/2} None
      ** chain first xs last ** q.popped |-> first.rank by below
      ** last.rank = first.rank + List.length xs *)

let create () =
  let node =
    {
      item = None;
      next = Atomic.make None;
      (*@ field rank = 0  field offer = bottom  field successor = ghost_ref None *)
    }
  in
  {
    head = Atomic.make node;
    tail = Atomic.make node;
    (*@ field model = ghost_ref []  field last = ghost_ref node  field popped = ghost_ref 0 *)
  }

let advance q hint node = ignore (Atomic.compare_and_set q.tail hint node)

let rec push_with backoff q x =
  (*@ given v  requires queue q ** seen v
      atomic requires is_queue q ?xs  atomic ensures is_queue q (xs @ [ (x, v) ]) *)
  let hint = Atomic.get q.tail in
  match Atomic.get hint.next with
  | Some node ->
      advance q hint node;
      (*@ with v = v *) push_with backoff q x
  | None ->
      let node =
        {
          item = Some x;
          next = Atomic.make None;
          (*@ field rank = hint.rank + 1  field offer = v  field successor = ghost_ref None *)
        }
      in
      if Atomic.compare_and_set hint.next None (Some node) then
        (*@ open queue q; hint.successor := Some node; q.last := node;
            assert chain ?first ?xs hint; extend first xs hint (x, v) node;
            q.model := xs @ [ (x, v) ]; commit *)
        advance q hint node
      else (*@ with v = v *) push_with (Backoff.once backoff) q x

let rec pop_with backoff q =
  (*@ requires queue q
      atomic requires is_queue q ?xs
      atomic ensures
        match xs with
        | [] -> result = None ** is_queue q []
        | (x, v) :: rest -> result = Some x ** is_queue q rest ** seen v *)
  let first = Atomic.get q.head in
  match Atomic.get first.next with
  | None -> (*@ open queue q; commit None *) None
  | Some node ->
      if Atomic.compare_and_set q.head first node then begin
        (*@ unfold chain first _ _; incr q.popped;
            match !(q.model) with (x, _) :: rest -> q.model := rest; commit Some x | [] -> () *)
        let item = node.item in
        node.item <- None;
        item
      end
      else pop_with (Backoff.once backoff) q

let push q x = (*@ with v = v *) push_with Backoff.default q x
let pop_opt q = pop_with Backoff.default q
let pop_exn q = match pop_opt q with Some x -> (*@ commit x *) x | None -> raise Empty
