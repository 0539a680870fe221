(** A counting semaphore. [permits s n] says that it has [n] permits, and each comes with a copy of the
    resource [p]. *)

type t

(*@ duplicable predicate semaphore (s : t) (p : prop)
    objective predicate permits (s : t) (n : int)

    predicate copies (p : prop) (n : int) = if 0 < n then p ** copies p (n - 1) *)

val make : int -> t
(*@ s = make n
    given p  requires 0 <= n ** copies p n
    ensures semaphore s p ** permits s n *)

val release : t -> unit
(*@ release s
    requires semaphore s ?p ** p
    atomic requires permits s ?n  atomic ensures permits s (n + 1) *)

val acquire : t -> unit
(*@ acquire s
    requires semaphore s ?p
    atomic requires permits s ?n  atomic ensures permits s (n - 1) ** 0 < n
    ensures p *)

val try_acquire : t -> bool
(*@ ok = try_acquire s
    requires semaphore s ?p
    atomic requires permits s ?n
    atomic ensures ok = (0 < n) ** permits s (if ok then n - 1 else 0)
    ensures if ok then p *)
