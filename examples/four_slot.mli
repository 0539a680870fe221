(** Simpson's register, for one writer and one reader. Neither ever waits.

    In [written r xs i], [xs] lists the values written so far, oldest first, each with the view that the
    writer offered, and [i] is the rank of the one last read. So a read returns a written value, gets its
    view, and never goes backwards. [finished r j] says that the write of rank [j] has ended, after which
    no read returns an older value. *)

type 'a t

(*@ predicate writer (r : 'a t)
    predicate reader (r : 'a t)
    objective predicate written (r : 'a t) (xs : ('a * view) list) (i : int)
    duplicable objective predicate finished (r : 'a t) (j : int) *)

val make : 'a -> 'a t
(*@ r = make x
    given v  requires seen v
    ensures writer r ** reader r ** written r [ (x, v) ] 0 ** finished r 0 *)

val write : 'a t -> 'a -> unit
(*@ write r x
    given v  requires writer r ** seen v
    atomic requires written r ?xs ?i
    atomic ensures written r (xs @ [ (x, v) ]) i
    ensures writer r ** finished r (List.length xs) *)

val read : 'a t -> 'a
(*@ x = read r
    given j  requires reader r ** finished r j
    atomic requires written r ?xs ?i
    atomic ensures written r xs ?k ** max i j <= k ** List.nth_opt xs k = Some (x, ?w) ** seen w
    ensures reader r *)
