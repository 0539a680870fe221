(* What a lock promises (Cosmo, figure 11), for any resource [p] and any number of domains. No view
   appears in it, so its clients reason as in ordinary concurrent separation logic. *)

module type S = sig
  type t

  (*@ invariant lock (l : t) (p : prop)
      predicate locked (l : t) *)

  val make : unit -> t
  (*@ l = make ()  given p : prop  requires p  ensures lock l p *)

  val acquire : t -> unit
  (*@ acquire l  requires lock l ?p  ensures p ** locked l *)

  val release : t -> unit
  (*@ release l  requires lock l ?p ** p ** locked l *)
end
