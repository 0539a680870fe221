(* What a lock for two participants promises (Cosmo, figure 15), for any resource [p]. Each has its
   own handle, and the right to lock with it cannot be copied. *)

module type S = sig
  type t

  (*@ predicate canLock (l : t) (p : prop)
      predicate locked (l : t) (p : prop) *)

  val make : unit -> t * t
  (*@ pair = make ()  given p : prop
      requires p  ensures canLock (fst pair) p ** canLock (snd pair) p *)

  val acquire : t -> unit
  (*@ acquire l  requires canLock l ?p  ensures p ** locked l p *)

  val release : t -> unit
  (*@ release l  requires locked l ?p ** p  ensures canLock l p *)
end
