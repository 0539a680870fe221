(* The logic of a reader-writer lock over a piece of any algebra. The central piece mirrors the lock's
   flag and its count of readers. A pending writer knows the value too, since it stays the same. *)

(*@ type writer = Absent | Pending | Writing *)

(*@ algebra 'a t = {
      value : 'a option;
      central : (bool * int) option;
      writer : writer;
      waiting : int;
      reading : int;
    }
      function unit = { value = None; central = None; writer = Absent; waiting = 0; reading = 0 }
      function _knows a = a.central <> None || a.writer = Pending || 0 < a.reading

      function valid a =
        0 <= a.waiting && 0 <= a.reading && (a.value <> None) = _knows a
        && (a.writer = Writing -> a.reading = 0)
        && match a.central with
           | Some (exc, rc) -> a.waiting + a.reading <= rc && (a.writer = Absent || exc)
           | None -> true

      function compose a b =
        if (a.central = None || b.central = None) && (a.writer = Absent || b.writer = Absent)
           && (a.value = None || b.value = None || a.value = b.value) then
          Some { value = (if a.value = None then b.value else a.value);
                 central = (if a.central = None then b.central else a.central);
                 writer = (if a.writer = Absent then b.writer else a.writer);
                 waiting = a.waiting + b.waiting;
                 reading = a.reading + b.reading }
        else None

      function minus b a =
        let rest = { value = b.value;
                     central = (if a.central = None then b.central else None);
                     writer = (if a.writer = Absent then b.writer else Absent);
                     waiting = b.waiting - a.waiting;
                     reading = b.reading - a.reading } in
        if _knows rest then rest else { rest with value = None }

      function stores (a : 'a t) : 'a option =
        if a = unit then Some Ghost.unit
        else if a.central <> Some (a.writer <> Absent, a.waiting + a.reading) then None
        else if a.writer = Writing then Some Ghost.unit
        else a.value *)

(*@ function _central exc rc (x : 'a) = { unit with value = Some x; central = Some (exc, rc) }
    function _exc_pending (x : 'a) = { unit with value = Some x; writer = Pending }
    function _exc_guard : 'a t = { unit with writer = Writing }
    function _shared_pending : 'a t = { unit with waiting = 1 }
    function _shared_guard (x : 'a) = { unit with value = Some x; reading = 1 }

    predicate central d exc rc (x : 'a) = Ghost.own d (_central exc rc x)
    predicate exc_pending d (x : 'a) = Ghost.own d (_exc_pending x)
    predicate exc_guard (d : 'a t Ghost.t) = Ghost.own d _exc_guard
    predicate shared_pending (d : 'a t Ghost.t) = Ghost.own d _shared_pending
    predicate shared_guard d (x : 'a) = Ghost.own d (_shared_guard x) *)

(*@ lemma make g (x : 'a) : 'a t Ghost.t
      requires Ghost.own g x  ensures Ghost.refines result g ** central result false 0 x
      proof let result = Ghost.refine g (_central false 0 x)

    lemma exc_begin d
      requires central d false ?rc (?x : 'a)  ensures central d true rc x ** exc_pending d x
      proof Ghost.update d (_central false rc x) (Ghost.plus (_central true rc x) (_exc_pending x))

    lemma exc_finish d
      requires Ghost.refines d ?g ** central d ?exc 0 (?x : 'a) ** exc_pending d ?y
      ensures central d exc 0 x ** exc_guard d ** Ghost.own g x ** x = y
      proof let c = _central exc 0 x;
            Ghost.reflexive x;
            Ghost.exchange d (Ghost.plus c (_exc_pending y)) (Ghost.plus c _exc_guard) g Ghost.unit x

    lemma exc_release d (x : 'a)
      requires Ghost.refines d ?g ** central d ?exc ?rc ?y ** exc_guard d ** Ghost.own g x
      ensures central d false rc x
      proof Ghost.reflexive x;
            Ghost.exchange d (Ghost.plus (_central exc rc y) _exc_guard) (_central false rc x) g x Ghost.unit

    lemma shared_begin d
      requires central d ?exc ?rc (?x : 'a)  ensures central d exc (rc + 1) x ** shared_pending d
      proof Ghost.update d (_central exc rc x) (Ghost.plus (_central exc (rc + 1) x) _shared_pending)

    lemma shared_abort d
      requires central d ?exc ?rc (?x : 'a) ** shared_pending d  ensures central d exc (rc - 1) x
      proof Ghost.update d (Ghost.plus (_central exc rc x) _shared_pending) (_central exc (rc - 1) x)

    lemma shared_finish d
      requires central d false ?rc (?x : 'a) ** shared_pending d
      ensures central d false rc x ** shared_guard d x
      proof let c = _central false rc x;
            Ghost.update d (Ghost.plus c _shared_pending) (Ghost.plus c (_shared_guard x))

    lemma shared_release d
      requires central d ?exc ?rc (?x : 'a) ** shared_guard d ?y  ensures central d exc (rc - 1) x
      proof Ghost.update d (Ghost.plus (_central exc rc x) (_shared_guard y)) (_central exc (rc - 1) x)

    lemma borrow k d
      requires Borrow.active k ** Ghost.refines d ?g ** Borrow.shared k (shared_guard d (?x : 'a))
      ensures Borrow.active k ** Borrow.shared k (Ghost.own g x)
      proof Ghost.remainder x Ghost.unit; Borrow.back k d (_shared_guard x) g x *)
