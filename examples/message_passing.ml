(* Message passing through an atomic flag (Mével, Jourdan and Pottier, "Towards a separation logic
   for Multicore OCaml", 2019).

   Whatever the sender owns and has seen when it raises the flag, the receiver owns and has seen once
   it finds the flag raised. The receiver trades its claim for the message, so only one can have it. *)

type t = { flag : bool Atomic.t (*@ field claim : unit ghost_ref *) }

(*@ predicate receiver (c : t) = c.claim |-> ()

    invariant channel (c : t) (p : prop) =
      c.flag |=> ?up carries ?v ** (if up then (receiver c \/ p at v)) *)

let make () =
  (*@ given p : prop  ensures channel result p ** receiver result *)
  { flag = Atomic.make false (*@ field claim = ghost_ref () *) }

let send c =
  (*@ requires channel c ?p ** p *)
  Atomic.set c.flag true

let receive c =
  (*@ requires channel c ?p ** receiver c  ensures p *)
  while not (Atomic.get c.flag) do
    Domain.cpu_relax ()
  done

let () =
  let data = ref 0 in
  let c = (*@ with p = data |-> 42 *) make () in
  let sender =
    Domain.spawn (fun () ->
        (*@ requires data |-> _ *)
        data := 42;
        send c)
  in
  receive c;
  assert (!data = 42);
  Domain.join sender
