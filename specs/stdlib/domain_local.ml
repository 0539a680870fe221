include Domain

(* What a search keeps for each domain: [()] at first, and then a pair of the keys that are passed on
   at a spawn, and the values by the names of their keys. Neither part has a type in OCaml. *)
external get_locals : unit -> 'a = "domain_get_locals"
external set_locals : 'a -> unit = "domain_set_locals"
external is_alone : unit -> bool = "domain_is_alone"
external too_late : unit -> unit = "unsupported: a key with `split_from_parent`, made while other domains run"

let _locals () = if get_locals () == () then ([], []) else get_locals ()

(* A search runs this in place of [spawn]. Each split gives what the child does to take its value. *)
let _spawn_with_keys f =
  let splits = fst (_locals ()) in
  let rec start = function
    | [] -> f
    | split :: others ->
        let take = split () in
        let rest = start others in
        fun () -> take (); rest ()
  in
  let child = start splits in
  spawn (fun () -> set_locals (splits, []); child ())

(* [uniform] is there for proofs only. No program can see it, so the contract of [new_key] may put
   there two functions that do what [get] and [set] do, and describe those. *)
type 'a _key = { name : unit ref; init : unit -> 'a; uniform : ((unit -> 'a) * ('a -> unit)) option }

(*@ local predicate _slot (k : 'a _key) (x : 'a option) *)

let _new_slot (k : 'a _key) = (*@ trusted  ensures _slot k None *) ()

let _find (k : 'a _key) : 'a option =
  (*@ trusted  requires _slot k ?x  ensures _slot k x ** result = x *)
  let rec among = function
    | [] -> None
    | (name, x) :: rest -> if name == k.name then Some x else among rest
  in
  among (snd (_locals ()))

let _store (k : 'a _key) (x : 'a) =
  (*@ trusted  requires _slot k _  ensures _slot k (Some x) *)
  let rec into = function
    | [] -> [ (k.name, x) ]
    | entry :: rest -> if fst entry == k.name then (k.name, x) :: rest else entry :: into rest
  in
  let splits, values = _locals () in
  set_locals (splits, into values)

(* If the initialiser sets the key itself, that value stays. *)
let _get k =
  match _find k with
  | Some x -> x
  | None -> (
      let x = k.init () in
      match _find k with Some earlier -> earlier | None -> _store k x; x)

let _pass_on k split =
  if not (is_alone ()) then too_late ();
  let for_child () = let x = split (_get k) in fun () -> _store k x in
  let splits, values = _locals () in
  set_locals (for_child :: splits, values)

let _same x = x

module DLS = struct
  type 'a key = 'a _key

  (*@ predicate holds (k : 'a key) (x : 'a option) = k.uniform = None ** _slot k x

      predicate all (k : 'a key) (r : 'a -> prop) =
        k.uniform = Some (?get, ?set) ** (calls get () ensures r result) ** (calls set ?x requires r x) *)

  (* A call that supplies no [r] runs the body, and so gets [holds result None]. *)
  let new_key ?split_from_parent init =
    (*@ trusted  given r : 'a -> prop
        requires (calls init () ensures r result) ** (calls _same ?x requires r x ensures r x ** r x)
        requires (match split_from_parent with
          | None -> true
          | Some split -> (calls split ?x requires r x ensures r result))
        ensures all result r *)
    let k = { name = ref (); init; uniform = None } in
    _new_slot k;
    (match split_from_parent with None -> () | Some split -> _pass_on k split);
    k

  let get k = match k.uniform with None -> _get k | Some (get, _) -> get ()
  let set k x = match k.uniform with None -> _store k x | Some (_, set) -> set x
end
