(* Treiber's stack, with logically atomic contracts. Each item has the view that its pusher offered,
   and whoever pops the item gets that view.

   [compare_and_set] compares addresses. If it succeeds the two lists are equal; if it fails, nothing
   follows. The proof needs no invariant: it borrows the cell from the caller for each step. *)

type 'a t = { top : 'a list Atomic.t (*@ field model : ('a * view) list ghost_ref *) }

(*@ function values (xs : ('a * view) list) : 'a list =
      match xs with [] -> [] | (x, _) :: rest -> x :: values rest

    function views (xs : ('a * view) list) : view =
      match xs with [] -> bottom | (_, v) :: rest -> join v (views rest)

    predicate is_stack (s : 'a t) xs = s.model |-> xs ** s.top |=> values xs carries views xs *)

let make () =
  (*@ ensures is_stack result [] *)
  { top = Atomic.make [] (*@ field model = ghost_ref [] *) }

let rec push s x =
  (*@ given v  requires seen v
      atomic requires is_stack s ?xs
      atomic ensures is_stack s ((x, v) :: xs) *)
  let top = Atomic.get s.top in
  if Atomic.compare_and_set s.top top (x :: top) then
    (*@ s.model := (x, v) :: !(s.model); commit *) ()
  else (*@ with v = v *) push s x

let rec pop s =
  (*@ atomic requires is_stack s ?xs
      atomic ensures
        match xs with
        | [] -> result = None ** is_stack s []
        | (x, v) :: rest -> result = Some x ** is_stack s rest ** seen v *)
  match Atomic.get s.top with
  | [] -> (*@ commit None *) None
  | x :: rest as top ->
      if Atomic.compare_and_set s.top top rest then
        (*@ match !(s.model) with _ :: below -> s.model := below; commit Some x | [] -> () *) Some x
      else pop s

(* Two domains each push a cell that they have written, and pop one that may be the other's. *)

(*@ predicate ones (xs : (int ref * view) list) =
      match xs with [] -> true | (r, v) :: rest -> r |-> 1 at v ** ones rest

    invariant shared (s : int ref t) = is_stack s ?xs ** ones xs *)

let exchange s =
  (*@ requires shared s *)
  let r = ref 0 in
  incr r;
  (*@ with v = current_view () *) push s r;
  match pop s with Some r -> assert (!r = 1) | None -> ()

let () =
  let s = make () in
  (*@ share shared s *)
  let other = Domain.spawn (fun () -> exchange s) in
  exchange s;
  Domain.join other
