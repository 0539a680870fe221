(* A client of the register's interface. The writer counts upwards, and the reader sees a count that
   never falls. Once the writer has ended, a read gives its last value. *)

open Four_slot

(*@ invariant counting (r : int t) (count : int ghost_ref) (last : int ghost_ref) =
      written r ?xs ?i ** last |->{1/2} i ** count |->{1/2} List.length xs - 1
      ** forall k. match List.nth_opt xs k with Some (x, _) -> x = k | None -> true *)

let count_to n =
  (*@ requires 0 <= n *)
  let r = make 0 in
  (*@ let count = ghost_ref 0; let last = ghost_ref 0; share counting r count last *)
  let count_up () =
    (*@ requires writer r ** count |->{1/2} 0  ensures count |->{1/2} n ** finished r n *)
    for k = 1 to n do
      (*@ invariant writer r ** count |->{1/2} k - 1 ** finished r (k - 1) *)
      write r k (*@ incr count *)
    done
  in
  let look () =
    let k = read r in
    (*@ last := k *)
    k
  in
  let writer = Domain.spawn count_up in
  let first = look () in
  let second = look () in
  assert (first <= second);
  Domain.join writer;
  let final = (*@ with j = n *) read r in
  (*@ last := final *)
  assert (final = n)

let () = count_to 3
