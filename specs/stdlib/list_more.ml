include List

external negative_count : unit -> 'a = "unsupported: a negative count, which only OCaml 5.3 rejects"
external unspecified : unit -> 'a = "unsupported: a sort whose result OCaml leaves open"

let flatten lists = List.concat lists
let find_all p xs = List.filter p xs
let rev_map f xs = List.fold_left (fun ys x -> f x :: ys) [] xs
let concat_map f xs = List.concat (List.map f xs)
let compare_lengths xs ys = compare (length xs) (length ys)
let compare_length_with xs n = compare (length xs) n

let rec compare order xs ys =
  match (xs, ys) with
  | x :: xs, y :: ys -> ( match order x y with 0 -> compare order xs ys | sign -> sign)
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1

let equal same xs ys = compare (fun x y -> if same x y then 0 else 1) xs ys = 0

let rec fold_left_map f total = function
  | [] -> (total, [])
  | x :: rest ->
      let total, y = f total x in
      let total, ys = fold_left_map f total rest in
      (total, y :: ys)

(* Searching *)

let find_mapi f xs =
  let rec from i = function
    | [] -> None
    | x :: rest -> ( match f i x with None -> from (i + 1) rest | found -> found)
  in
  from 0 xs

let find_map f xs = find_mapi (fun _ x -> f x) xs
let find_opt p xs = find_mapi (fun _ x -> if p x then Some x else None) xs
let find_index p xs = find_mapi (fun i x -> if p x then Some i else None) xs
let memq x xs = List.exists (fun y -> y == x) xs

let _filter_mapi f xs =
  let rec from i = function
    | [] -> []
    | x :: rest -> ( match f i x with None -> from (i + 1) rest | Some y -> y :: from (i + 1) rest)
  in
  from 0 xs

let filter_map f xs = _filter_mapi (fun _ x -> f x) xs
let filteri p xs = _filter_mapi (fun i x -> if p i x then Some x else None) xs
let rec take n = function x :: rest when n > 0 -> x :: take (n - 1) rest | _ -> []
let rec drop n = function _ :: rest when n > 0 -> drop (n - 1) rest | xs -> xs
let take n xs = if n < 0 then negative_count () else take n xs
let drop n xs = if n < 0 then negative_count () else drop n xs
let rec take_while p = function x :: rest when p x -> x :: take_while p rest | _ -> []
let rec drop_while p = function x :: rest when p x -> drop_while p rest | xs -> xs

let partition_map f xs =
  let sides = List.map f xs in
  let lefts = filter_map Either.find_left sides in
  (lefts, filter_map Either.find_right sides)

let partition p xs = partition_map (fun x -> if p x then Either.Left x else Either.Right x) xs

(* Association lists *)

let _is key other = other == key || other = key
let _lookup is pairs = find_map (fun (key, value) -> if is key then Some value else None) pairs
let _found = function Some value -> value | None -> raise Not_found

let rec _remove is = function
  | [] -> []
  | pair :: rest -> if is (fst pair) then rest else pair :: _remove is rest

let assoc_opt key pairs = _lookup (_is key) pairs
let assq_opt key pairs = _lookup (fun other -> other == key) pairs
let assoc key pairs = _found (assoc_opt key pairs)
let assq key pairs = _found (assq_opt key pairs)
let mem_assoc key pairs = List.exists (fun (other, _) -> _is key other) pairs
let mem_assq key pairs = List.exists (fun (other, _) -> other == key) pairs
let remove_assoc key pairs = _remove (_is key) pairs
let remove_assq key pairs = _remove (fun other -> other == key) pairs

(* Two lists. [name] is for the exception, which comes when one list runs out. *)

let rec _fold2 name f total xs ys =
  match (xs, ys) with
  | x :: xs, y :: ys -> _fold2 name f (f total x y) xs ys
  | [], [] -> total
  | _ -> invalid_arg name

let rec _exists2 name p xs ys =
  match (xs, ys) with
  | x :: xs, y :: ys -> p x y || _exists2 name p xs ys
  | [], [] -> false
  | _ -> invalid_arg name

let _rev_pairs name xs ys = _fold2 name (fun pairs x y -> (x, y) :: pairs) [] xs ys
let fold_left2 f first xs ys = _fold2 "List.fold_left2" f first xs ys
let iter2 f xs ys = _fold2 "List.iter2" (fun () x y -> f x y) () xs ys
let rev_map2 f xs ys = _fold2 "List.rev_map2" (fun zs x y -> f x y :: zs) [] xs ys
let exists2 p xs ys = _exists2 "List.exists2" p xs ys
let for_all2 p xs ys = not (_exists2 "List.for_all2" (fun x y -> not (p x y)) xs ys)
let combine xs ys = rev_map (fun pair -> pair) (_rev_pairs "List.combine" xs ys)
let split pairs = let xs = List.map fst pairs in (xs, List.map snd pairs)

let fold_right2 f xs ys last =
  List.fold_left (fun total (x, y) -> f x y total) last (_rev_pairs "List.fold_right2" xs ys)

(* OCaml 5 takes two elements at a time, so it may raise before it has mapped the last pair. *)
let rec map2 f xs ys =
  match (xs, ys) with
  | [], [] -> []
  | [ x ], [ y ] -> [ f x y ]
  | x :: x' :: xs, y :: y' :: ys ->
      let z = f x y in
      let z' = f x' y' in
      z :: z' :: map2 f xs ys
  | _ -> invalid_arg "List.map2"

(* Sequences *)

let to_seq xs = Seq.unfold (function [] -> None | x :: rest -> Some (x, rest)) xs
let rec of_seq s = match s () with Seq.Nil -> [] | Seq.Cons (x, rest) -> x :: of_seq rest

(* Sorting. OCaml does not say which calls of the order it makes, so a proof must show that any is safe
   and needs no resource. *)

let _may_call_freely (order : 'a -> 'a -> int) = (*@ requires (calls order ?x ?y ensures true) *) ()

(* Nor may it learn anything from a call but its value. The verifier knows this function by name. *)
let _trial (order : 'a -> 'a -> int) x y = order x y

let rec merge order xs ys =
  match (xs, ys) with
  | [], rest | rest, [] -> rest
  | x :: xs', y :: ys' -> if order x y <= 0 then x :: merge order xs' ys else y :: merge order xs ys'

(* Whether the order is a total preorder on the elements, which it has sorted. *)
let rec _is_sorted order = function
  | x :: (y :: _ as rest) ->
      let agrees z =
        let forth = order x z in
        let back = order z x in
        if order x y = 0 && order y z = 0 then forth = 0 && back = 0 else forth < 0 && back > 0
      in
      List.for_all agrees rest && _is_sorted order rest
  | _ -> true

let stable_sort order xs =
  _may_call_freely order;
  let order = _trial order in
  let rec by_twos = function a :: b :: runs -> let run = merge order a b in run :: by_twos runs | runs -> runs in
  let rec until_one = function [] -> [] | [ run ] -> run | runs -> until_one (by_twos runs) in
  let sorted = until_one (List.map singleton xs) in
  if _is_sorted order sorted then sorted else unspecified ()

let sort order xs = stable_sort order xs
let fast_sort order xs = stable_sort order xs

let sort_uniq order xs =
  let rec firsts = function
    | x :: y :: rest ->
        if _trial order x y <> 0 then x :: firsts (y :: rest)
        else if List.mem x [ y ] then firsts (x :: rest)
        else unspecified ()
    | short -> short
  in
  firsts (stable_sort order xs)
