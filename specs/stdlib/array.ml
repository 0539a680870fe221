external length : 'a array -> int = "%array_length"
external get : 'a array -> int -> 'a = "%array_safe_get"
external set : 'a array -> int -> 'a -> unit = "%array_safe_set"
external allocate : int -> 'a -> 'a array = "array_make"

let make n x =
  (*@ trusted
      requires 0 <= n
      ensures length result = n ** (forall i. 0 <= i < n -> result.(i) |-> x) *)
  allocate n x
