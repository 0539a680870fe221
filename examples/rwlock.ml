(* A reader-writer lock on two atomics, for any resource [p x].

   [p x] lies in a store, and the logic [Rw] guards the piece that stands for it. A writer takes the
   piece and empties the store. A reader only borrows. [exc] carries the view at which [p x] holds. *)

type 'a t = {
  exc : bool Atomic.t;
  rc : int Atomic.t;
  (*@ field store : 'a Store.t Ghost.t
      field logic : 'a Store.t Rw.t Ghost.t *)
}

(*@ invariant lock (l : 'a t) (p : 'a -> prop) =
      Store.keeps l.store p ** Ghost.refines l.logic l.store
      ** l.exc |=> ?exc carries ?v ** l.rc |=> ?rc
      ** Rw.central l.logic exc rc (Store.Full (_, ?w)) ** w <= v

    predicate writing l = Rw.exc_guard l.logic ** Ghost.own l.store Store.Empty
    predicate reading l x = Rw.shared_guard l.logic (Store.Full (x, ?v)) ** seen v

    lemma borrow k l
      requires lock l ?p ** Borrow.active k ** Borrow.shared k (reading l ?x)
      ensures Borrow.active k ** Borrow.shared k (p x)
      proof open lock l p; Rw.borrow k l.logic; Store.borrow k l.store *)

let make () =
  (*@ let v = current_view (); let store = Store.make p;
      Store.put store x v; let logic = Rw.make store (Store.Full (x, v)) *)
  { exc = Atomic.make false; rc = Atomic.make 0 (*@ field store = store  field logic = logic *) }

let rec await_readers l =
  (*@ requires lock l ?p ** Rw.exc_pending l.logic (Store.Full (?x, ?v)) ** seen v
      ensures writing l ** p x *)
  if Atomic.get l.rc = 0 then (*@ Rw.exc_finish l.logic; Store.take l.store *) ()
  else await_readers l

let rec acquire_exc l =
  if Atomic.compare_and_set l.exc false true then (*@ Rw.exc_begin l.logic *) await_readers l
  else acquire_exc l

let release_exc l =
  Atomic.set l.exc false
  (*@ let v = current_view (); Store.put l.store x v; Rw.exc_release l.logic (Store.Full (x, v)) *)

let rec acquire_shared l =
  while Atomic.get l.exc do () done;
  Atomic.incr l.rc;
  (*@ Rw.shared_begin l.logic *)
  if Atomic.get l.exc then begin
    Atomic.decr l.rc;
    (*@ Rw.shared_abort l.logic *)
    acquire_shared l
  end
  else (*@ Rw.shared_finish l.logic *) ()

let release_shared l =
  Atomic.decr l.rc
  (*@ Rw.shared_release l.logic *)
