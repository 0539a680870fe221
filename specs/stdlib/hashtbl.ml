(* Hashing only: there are no tables. *)

external mix : int -> 'a -> int = "hash"

(*@ function _hash (seed : int) (x : 'a) : int *)

let _hash_of_data seed x =
  (*@ trusted  ensures result = _hash seed x ** 0 <= result < 1073741824 *)
  mix seed x

(* Hashing reads what [=] reads, and a proof refuses that if it may be mutable. *)
let seeded_hash seed x =
  let hash = _hash_of_data seed x in
  ignore (x = x);
  hash

let hash x = seeded_hash 0 x

module type HashedType = sig
  type t

  val equal : t -> t -> bool
  val hash : t -> int
end

module type SeededHashedType = sig
  type t

  val equal : t -> t -> bool
  val seeded_hash : int -> t -> int
end
