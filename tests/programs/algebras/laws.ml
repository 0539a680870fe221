(* A lawful algebra, then each law broken in turn. *)

(*@ algebra tally = { n : int }
      function unit = { n = 0 }
      function valid a = 0 <= a.n
      function compose a b = Some { n = a.n + b.n }
      function step a b = 0 <= b.n <= a.n
      function minus b a = { n = b.n - a.n } *)

(*@ algebra bad_unit = { n : int }
      function unit = { n = 1 } (* error: law "`unital`" *)
      function compose a b = Some { n = a.n + b.n } *)

(*@ algebra invalid_unit = { n : int }
      function unit = { n = 0 } (* error: law "`unital`" *)
      function valid a = false
      function compose a b = Some { n = a.n + b.n } *)

(*@ algebra first_wins = Nil | Value of int
      function unit = Nil
      function compose a b = Some (if a = Nil then b else a) (* error: law "`commutative`" *) (* error: law "`associative`" *) *)

(*@ algebra averages = Zero | Mean of frac
      function unit = Zero
      function compose a b = (* error: law "`associative`" *)
        match a, b with Zero, c | c, Zero -> Some c | Mean p, Mean q -> Some (Mean ((p + q) / 2)) *)

(* A sum is defined only among valid elements, so validity can break this law too. *)
(*@ algebra not_two = { n : int }
      function unit = { n = 0 }
      function valid a = 0 <= a.n && a.n <> 2
      function compose a b = Some { n = a.n + b.n } (* error: law "`associative`" *) *)

(*@ algebra strict = { n : int }
      function unit = { n = 0 }
      function compose a b = Some { n = a.n + b.n }
      function step a b = b.n < a.n (* error: law "`reflexive`" *) *)

(*@ algebra by_one = { n : int }
      function unit = { n = 0 }
      function compose a b = Some { n = a.n + b.n }
      function step a b = b.n = a.n || b.n = a.n + 1 (* error: law "`transitive`" *) *)

(*@ algebra minted = No | Token
      function unit = No
      function compose a b = if a = No then Some b else if b = No then Some a else None
      function step a b = true (* error: law "`monotone`" *) *)

(*@ algebra bad_minus = { n : int }
      function unit = { n = 0 }
      function compose a b = Some { n = a.n + b.n }
      function minus b a = b (* error: law "`remainder`" *) *)

(*@ algebra 'a wraps = Bare | Wrapped of 'a
      function unit = Bare
      function compose a b = if a = Bare then Some b else if b = Bare then Some a else None
      function step (a : 'a wraps) b = a = b
      function stores a : 'a option = match a with Bare -> Some Ghost.unit | Wrapped x -> Some x
      lemma simulation a b (q : 'a)  proof Ghost.reflexive q *)

(*@ algebra from_nothing = Void | Full
      function unit = Void
      function compose a b = if a = Void then Some b else if b = Void then Some a else None
      function stores a = Some (Excl.Only 1) (* error: law "`stores_unit`" *) *)

(*@ algebra forges = Clear | Holds of int
      function unit = Clear
      function compose a b = if a = Clear then Some b else if b = Clear then Some a else None
      function step a b = a <> Clear || b = Clear
      function stores a = (* error: law "`simulation`" *)
        match a with Clear -> Some Agree.Nothing | Holds x -> Some (Agree.Known x) *)

(* A proof of a law is held to its own steps. *)
(*@ algebra hinted = { n : int }
      function unit = { n = 0 }
      function compose a b = Some { n = a.n + b.n }
      lemma commutative a b  proof assert a = b (* error: assertion *) *)
