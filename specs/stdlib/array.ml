external length : 'a array -> int = "%array_length"
external get : 'a array -> int -> 'a = "%array_safe_get"
external set : 'a array -> int -> 'a -> unit = "%array_safe_set"
external allocate : int -> 'a -> 'a array = "array_make"

let make n x =
  (*@ trusted
      requires 0 <= n
      ensures length result = n ** (forall i. 0 <= i < n -> result.(i) |-> x) *)
  allocate n x

let init n f =
  if n < 0 then invalid_arg "Array.init"
  else if n = 0 then [||]
  else
    let a = make n (f 0) in
    for k = 1 to n - 1 do
      (*@ invariant forall i. 0 <= i < n -> a.(i) |-> _ *)
      a.(k) <- f k
    done;
    a
