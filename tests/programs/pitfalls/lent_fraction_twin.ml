(* The right twin of lent_fraction.ml. *)

let peek r =
  (*@ given q : frac  requires r |->{q} ?x *)
  ignore !r

let keep f =
  (*@ given q : frac  requires (calls once f () requires 0 < q) *)
  ()

let scribble r =
  (*@ given q : frac  requires r |->{1/2} 0 ** 0 < q <= 1/4
      ensures r |->{1/2 - q} 0 *)
  (*@ with q = q *) keep (fun () -> (*@ with q = q *) peek r)

let () =
  let r = ref 0 in
  let d = Domain.spawn (fun () -> (*@ requires r |->{1/2} 0 *) assert (!r = 0)) in
  (*@ with q = 1/4 *) scribble r;
  ignore !r;
  Domain.join d
