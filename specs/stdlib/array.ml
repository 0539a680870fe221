type 'a t = 'a array

external length : 'a array -> int = "%array_length"
external get : 'a array -> int -> 'a = "%array_safe_get"
external set : 'a array -> int -> 'a -> unit = "%array_safe_set"
external _allocate : int -> 'a -> 'a array = "%array_make"
external out_of_bounds : unit -> 'a = "out_of_bounds"

(* A proof shows the index to be within bounds, and a search reports it whatever handler is around. *)
let unsafe_get a i = try get a i with _ -> out_of_bounds ()
let unsafe_set a i x = try set a i x with _ -> out_of_bounds ()

let make n x =
  (*@ requires 0 <= n
      ensures length result = n ** (forall i. 0 <= i < n -> result.(i) |-> x at bottom) *)
  _allocate n x

(* Recursion in place of loops, so that a proof can follow these at a known length. *)

let rec _init_from k a f =
  (*@ given r : int -> 'a -> prop
      requires 0 <= k
      requires forall i. k <= i < length a -> a.(i) |-> _ ** (calls once f i ensures r i result)
      ensures forall i. k <= i < length a -> a.(i) |-> ?x ** r i x *)
  if k < length a then begin
    a.(k) <- f k;
    (*@ with r = r *) _init_from (k + 1) a f
  end

(* A call that supplies no [r] runs the body, which a proof can follow at a known length. *)
let init n f =
  (*@ given r : int -> 'a -> prop
      requires 0 <= n ** (forall i. 0 <= i < n -> (calls once f i ensures r i result))
      ensures length result = n ** (forall i. 0 <= i < n -> result.(i) |-> ?x ** r i x) *)
  if n < 0 then invalid_arg "Array.init"
  else if n = 0 then [||]
  else
    let a = make n (f 0) in
    (*@ with r = r *) _init_from 1 a f;
    a
