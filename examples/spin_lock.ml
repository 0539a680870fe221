(* A spin lock (Cosmo, figures 11 and 12), for any resource [p] and any number of domains.

   While the lock is free, [p] holds at the view that the cell carries: that of the last domain to
   release it. This lock has no use for a token, so [locked] is just [true]. *)

type t = bool Atomic.t

(*@ invariant lock (l : t) (p : prop) = l |=> ?held carries ?v ** (if not held then p at v)
    predicate locked (l : t) = true *)

let make () = Atomic.make false
let rec acquire l = if not (Atomic.compare_and_set l false true) then acquire l
let release l = Atomic.set l false
