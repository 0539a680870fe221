(** A reusable barrier for the parties [0] to [n - 1].

    [p r i j] is what party [i] hands to party [j] in round [r]. A party leaves a round with something
    from each party, so none leaves before all have arrived, and it sees what they did before. *)

type t

(*@ duplicable predicate barrier (b : t) (n : int) (p : int -> int -> int -> prop)
    objective predicate party (b : t) (i : int) (r : int) *)

val make : int -> t
(*@ b = make n
    given p  requires 0 < n
    ensures barrier b n p ** forall i. 0 <= i < n -> party b i 0 *)

val await : t -> unit
(*@ await b
    given i
    requires barrier b ?n ?p ** 0 <= i < n ** party b i ?r ** forall j. 0 <= j < n -> p r i j
    ensures party b i (r + 1) ** forall j. 0 <= j < n -> p r j i *)
