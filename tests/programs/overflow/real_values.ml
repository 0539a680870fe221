(* Only code that really runs has machine integers, and all such code is checked. *)

let rec hang () : int = (*@ ensures false *) hang ()

(*@ invariant zero (c : int Atomic.t) = c |=> 0 *)

let sets c =
  (*@ atomic requires c |=> _  atomic ensures c |=> 1 ** result = max_int + 1 *)
  Atomic.set c 1; (*@ commit (max_int + 1) *)
  hang ()

let promised c = (*@ requires zero c *) ignore (sets c) (* error: invariant *)

let reads (c : int Atomic.t) =
  (*@ atomic requires c |=> ?n  atomic ensures c |=> n ** result = n *)
  Atomic.get c

(*@ invariant any (c : int Atomic.t) = c |=> _ *)

let returned c = (*@ requires any c *) let n = reads c in if n > 0 then n - 1 else 0

module Hidden : sig
  module Make (X : sig end) : sig
    val next : int -> int
    (*@ r = next x  ensures r > x *)

    val half : int -> int
    (*@ r = half x  ensures r = x / 2 *)
  end
end = struct
  module Make (X : sig end) = struct
    let up = (0, fun x -> (*@ ensures result > x *) x + 1)
    let down = (0, fun x -> (*@ ensures result = x / 2 *) x / 2)
    let next x = (*@ let _ = up *) snd up x (* error: unsupported *)
    let half x = (*@ let _ = down *) snd down x
  end
end
