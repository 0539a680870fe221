include Array

(* A call that supplies no predicate runs the body, which a proof can follow at a known length. *)

let rec _for_each i stop f =
  if i < stop then begin
    (f i : unit);
    _for_each (i + 1) stop f
  end

let _is_outside a start n = start < 0 || n < 0 || start > length a - n

let rec _iter_from k f a =
  (*@ given (q : frac) (e : int -> 'a -> prop) (r : int -> prop)
      requires 0 <= k <= length a ** r k ** (forall i. k <= i < length a -> a.(i) |->{q} ?x ** e i x)
      requires (calls f ?x given i requires 0 <= i < length a ** r i ** e i x ensures r (i + 1) ** e i x)
      ensures r (length a) ** (forall i. k <= i < length a -> a.(i) |->{q} ?x ** e i x) *)
  if k < length a then begin
    (f a.(k) : unit);
    (*@ with q = q, e = e, r = r *) _iter_from (k + 1) f a
  end

let iter f a =
  (*@ given (q : frac) (e : int -> 'a -> prop) (r : int -> prop)
      requires r 0 ** (forall i. 0 <= i < length a -> a.(i) |->{q} ?x ** e i x)
      requires (calls f ?x given i requires 0 <= i < length a ** r i ** e i x ensures r (i + 1) ** e i x)
      ensures r (length a) ** (forall i. 0 <= i < length a -> a.(i) |->{q} ?x ** e i x) *)
  (*@ with q = q, e = e, r = r *) _iter_from 0 f a

let rec _fill_from k stop a x =
  (*@ given r : int -> 'a -> prop
      requires forall i. k <= i < stop -> a.(i) |-> _ ** r i x
      ensures forall i. k <= i < stop -> a.(i) |-> ?y ** r i y *)
  if k < stop then begin
    a.(k) <- x;
    (*@ with r = r *) _fill_from (k + 1) stop a x
  end

let fill a start n x =
  (*@ given r : int -> 'a -> prop
      requires 0 <= start ** 0 <= n ** start + n <= length a
      requires forall i. start <= i < start + n -> a.(i) |-> _ ** r i x
      ensures forall i. start <= i < start + n -> a.(i) |-> ?y ** r i y *)
  if _is_outside a start n then invalid_arg "Array.fill"
  else (*@ with r = r *) _fill_from start (start + n) a x

(* Copies each [a.(i)] from [k] to below [stop] into [b.(i + shift)]. Both get an [r]. *)
let rec _copy_up k stop a shift b =
  (*@ given (q : frac) (r : int -> 'a -> prop)
      requires forall i. k <= i < stop -> a.(i) |->{q} ?x ** r i x ** r i x
      requires forall i. k + shift <= i < stop + shift -> b.(i) |-> _
      ensures forall i. k <= i < stop -> a.(i) |->{q} ?x ** r i x
      ensures forall i. k + shift <= i < stop + shift -> b.(i) |-> ?x ** r (i - shift) x *)
  if k < stop then begin
    b.(k + shift) <- a.(k);
    (*@ with q = q, r = r *) _copy_up (k + 1) stop a shift b
  end

let blit a start b target n =
  (*@ given (q : frac) (r : int -> 'a -> prop)
      requires a != b ** 0 <= n ** 0 <= start <= length a - n ** 0 <= target <= length b - n
      requires forall i. start <= i < start + n -> a.(i) |->{q} ?x ** r i x ** r i x
      requires forall i. target <= i < target + n -> b.(i) |-> _
      ensures forall i. start <= i < start + n -> a.(i) |->{q} ?x ** r i x
      ensures forall i. target <= i < target + n -> b.(i) |-> ?x ** r (i - target + start) x *)
  if _is_outside a start n || _is_outside b target n then invalid_arg "Array.blit"
  else if start < target && a == b then
    _for_each 0 n (fun i -> b.(target + n - 1 - i) <- a.(start + n - 1 - i))
  else (*@ with q = q, r = r *) _copy_up start (start + n) a (target - start) b

let sub a start n =
  (*@ given (q : frac) (r : int -> 'a -> prop)
      requires 0 <= n ** 0 <= start <= length a - n
      requires forall i. start <= i < start + n -> a.(i) |->{q} ?x ** r i x ** r i x
      ensures length result = n
      ensures forall i. start <= i < start + n -> a.(i) |->{q} ?x ** r i x
      ensures forall i. 0 <= i < n -> result.(i) |-> ?x ** r (i + start) x *)
  if _is_outside a start n then invalid_arg "Array.sub"
  else if n = 0 then [||]
  else
    let b = make n a.(start) in
    (*@ with q = q, r = r *) _copy_up (start + 1) (start + n) a (-start) b;
    b

let copy a =
  (*@ given (q : frac) (r : int -> 'a -> prop)
      requires forall i. 0 <= i < length a -> a.(i) |->{q} ?x ** r i x ** r i x
      ensures length result = length a
      ensures forall i. 0 <= i < length a -> a.(i) |->{q} ?x ** r i x
      ensures forall i. 0 <= i < length a -> result.(i) |-> ?x ** r i x *)
  (*@ with q = q, r = r *) sub a 0 (length a)

let iteri f a = _for_each 0 (length a) (fun i -> f i a.(i))
let map f a = init (length a) (fun i -> f a.(i))
let mapi f a = init (length a) (fun i -> f i a.(i))

let fold_left f first a =
  let rec from i total = if i < length a then from (i + 1) (f total a.(i)) else total in
  from 0 first

let fold_right f a last =
  let rec before i total = if i < 0 then total else before (i - 1) (f a.(i) total) in
  before (length a - 1) last

let to_list a = fold_right (fun x rest -> x :: rest) a []

let of_list = function
  | [] -> [||]
  | first :: _ as xs ->
      let a = make (List.length xs) first in
      List.iteri (fun i x -> a.(i) <- x) xs;
      a

let for_all p a =
  let rec from i = i >= length a || (p a.(i) && from (i + 1)) in
  from 0

let exists p a = not (for_all (fun x -> not (p x)) a)
