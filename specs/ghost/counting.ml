(* The counting logic: a counter keeps a piece of any algebra, and hands out references that can lend it. *)

(*@ algebra 'a t = { value : 'a option; count : int option; references : int }
      function unit = { value = None; count = None; references = 0 }

      function valid a =
        0 <= a.references
        && (a.value = None) = (a.count = None && a.references = 0)
        && match a.count with Some n -> a.references <= n | None -> true

      function compose a b =
        if (a.count = None || b.count = None) && (a.value = None || b.value = None || a.value = b.value) then
          Some { value = (if a.value = None then b.value else a.value);
                 count = (if a.count = None then b.count else a.count);
                 references = a.references + b.references }
        else None

      function minus b a =
        let count = if a.count = None then b.count else None and references = b.references - a.references in
        { value = (if count = None && references = 0 then None else b.value); count; references }

      function stores (a : 'a t) : 'a option =
        if a = unit then Some Ghost.unit else if a.count = Some a.references then a.value else None *)

(*@ function _counter (x : 'a) n = { value = Some x; count = Some n; references = 0 }
    function _reference (x : 'a) = { value = Some x; count = None; references = 1 }

    predicate counter d (x : 'a) n = Ghost.own d (_counter x n)
    predicate reference d (x : 'a) = Ghost.own d (_reference x) *)

(*@ lemma make g (x : 'a) : 'a t Ghost.t
      requires Ghost.own g x  ensures Ghost.refines result g ** counter result x 0
      proof let result = Ghost.refine g (_counter x 0)

    lemma finish d  requires Ghost.refines d ?g ** counter d (?x : 'a) 0  ensures Ghost.own g x
      proof Ghost.reflexive x; Ghost.exchange d (_counter x 0) unit g Ghost.unit x

    lemma acquire d  requires counter d (?x : 'a) ?n  ensures counter d x (n + 1) ** reference d x
      proof Ghost.update d (_counter x n) (Ghost.plus (_counter x (n + 1)) (_reference x))

    lemma release d
      requires counter d (?x : 'a) ?n ** reference d ?y  ensures counter d x (n - 1) ** x = y
      proof Ghost.update d (Ghost.plus (_counter x n) (_reference y)) (_counter x (n - 1))

    lemma borrow k d
      requires Borrow.active k ** Ghost.refines d ?g ** Borrow.shared k (reference d (?x : 'a))
      ensures Borrow.active k ** Borrow.shared k (Ghost.own g x)
      proof Ghost.remainder x Ghost.unit; Borrow.back k d (_reference x) g x *)
