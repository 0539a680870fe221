(* One authority knows the whole of an algebra's state, and every fragment is a part of that. *)

(*@ lemma _part_of_part (a : 'a) b whole
      ensures Ghost.fits a b && Ghost.included (Ghost.plus a b) whole -> Ghost.included a whole
      proof let rest = Ghost.minus whole (Ghost.plus a b);
            Ghost.associative a b rest;
            Ghost.remainder a (Ghost.plus b rest) *)

(*@ algebra 'a t = { whole : 'a option; part : 'a }
      function unit = { whole = None; part = Ghost.unit }

      function valid a =
        Ghost.valid a.part && match a.whole with Some w -> Ghost.included a.part w | None -> true

      function compose (a : 'a t) b =
        match Ghost.compose a.part b.part with
        | Some part when a.whole = None || b.whole = None ->
            Some { whole = (if a.whole = None then b.whole else a.whole); part }
        | _ -> None

      function minus b a =
        { whole = (if a.whole = None then b.whole else None); part = Ghost.minus b.part a.part }

      lemma associative a b c
        proof Ghost.associative a.part b.part c.part;
              match (if a.whole <> None then a.whole else if b.whole <> None then b.whole else c.whole) with
              | Some w ->
                  _part_of_part (Ghost.plus a.part b.part) c.part w;
                  _part_of_part (Ghost.plus b.part c.part) a.part w
              | None -> ()

      lemma remainder a c
        proof Ghost.remainder a.part c.part;
              match c.whole with
              | Some w -> _part_of_part (Ghost.minus (Ghost.plus a.part c.part) a.part) a.part w
              | None -> () *)

(*@ predicate authority g (w : 'a) = Ghost.own g { whole = Some w; part = Ghost.unit }
    predicate fragment g (a : 'a) = Ghost.own g { whole = None; part = a }

    lemma make (w : 'a) : 'a t Ghost.t  requires Ghost.valid w  ensures authority result w ** fragment result w
      proof Ghost.remainder w Ghost.unit; Ghost.remainder Ghost.unit w;
            let result = Ghost.alloc { whole = Some w; part = w };
            Ghost.split result { whole = Some w; part = Ghost.unit } { whole = None; part = w } *)

(*@ function _keeps_rest (w : 'a) a w' a' : bool =
      forall rest. Ghost.compose a rest = Some w -> Ghost.compose a' rest = Some w' *)

(*@ lemma _keeps_part (w : 'a) a w' a' other
      requires _keeps_rest w a w' a'
      ensures Ghost.fits a other && Ghost.included (Ghost.plus a other) w ->
              Ghost.fits a' other && Ghost.included (Ghost.plus a' other) w' && Ghost.included a' w'
      proof let rest = Ghost.minus w (Ghost.plus a other);
            Ghost.associative a other rest;
            Ghost.associative a' other rest;
            Ghost.remainder (Ghost.plus a' other) rest;
            _part_of_part a' other w' *)

(*@ lemma _steps (w : 'a) a w' a'
      requires _keeps_rest w a w' a'
      ensures Ghost.step { whole = Some w; part = a } { whole = Some w'; part = a' }
      proof let before = { whole = Some w; part = a }; let after = { whole = Some w'; part = a' };
            if not (Ghost.step before after) then begin
              assert Ghost.fits before ?frame && not (Ghost.fits after frame);
              _keeps_part w a w' a' frame.part;
              assert false
            end *)

(* The whole and a fragment change together, if that leaves the rest of the whole as it was. *)
(*@ lemma update g (w : 'a) a w' a'
      requires authority g w ** fragment g a
      requires forall rest. Ghost.compose a rest = Some w -> Ghost.compose a' rest = Some w'
      ensures authority g w' ** fragment g a'
      proof _steps w a w' a';
            Ghost.join g { whole = Some w; part = Ghost.unit } { whole = None; part = a };
            Ghost.update g { whole = Some w; part = a } { whole = Some w'; part = a' };
            Ghost.remainder Ghost.unit w';
            Ghost.split g { whole = Some w'; part = Ghost.unit } { whole = None; part = a' } *)
