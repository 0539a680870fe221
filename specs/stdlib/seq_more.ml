include Seq

exception Forced_twice

external reenter : unit -> 'a = "unsupported: a memoized sequence that forces itself"

(* Consumers *)

let uncons (s : 'a t) = match s () with Nil -> None | Cons (x, rest) -> Some (x, rest)
let is_empty (s : 'a t) = match s () with Nil -> true | Cons _ -> false
let length s = fold_left (fun n _ -> n + 1) 0 s

let fold_lefti f first s =
  fst (fold_left (fun (total, i) x -> (f total i x, i + 1)) (first, 0) s)

let iteri f s = fold_lefti (fun () i x -> f i x) () s

let find_mapi f s =
  let rec from i (s : 'a t) =
    match s () with
    | Nil -> None
    | Cons (x, rest) -> ( match f i x with None -> from (i + 1) rest | found -> found)
  in
  from 0 s

let find_map f s = find_mapi (fun _ x -> f x) s
let find p s = find_mapi (fun _ x -> if p x then Some x else None) s
let find_index p s = find_mapi (fun i x -> if p x then Some i else None) s
let exists p s = match find p s with Some _ -> true | None -> false
let for_all p s = not (exists (fun x -> not (p x)) s)

(* The first sequence is forced first. *)
let rec compare order (a : 'a t) (b : 'b t) =
  let first = a () in
  match (first, b ()) with
  | Nil, Nil -> 0
  | Nil, Cons _ -> -1
  | Cons _, Nil -> 1
  | Cons (x, a), Cons (y, b) -> ( match order x y with 0 -> compare order a b | sign -> sign)

let equal same a b = compare (fun x y -> if same x y then 0 else 1) a b = 0

(* Producers *)

let singleton x () = return x ()
let ints first = unfold (fun i -> Some (i, i + 1)) first
let of_dispenser next = unfold (fun () -> match next () with None -> None | Some x -> Some (x, ())) ()
let rec forever f () = Cons (f (), forever f)
let rec repeat x () = Cons (x, repeat x)

let init n f =
  if n < 0 then invalid_arg "Seq.init" else unfold (fun i -> if i < n then Some (f i, i + 1) else None) 0

let iterate f first = cons first (unfold (fun x -> let y = f x in Some (y, y)) first)

let to_dispenser s =
  let left = ref s in
  fun () ->
    match !left () with
    | Nil -> None
    | Cons (x, rest) ->
        left := rest;
        Some x

(* Transformers *)

let rec append (a : 'a t) (b : 'a t) () =
  match a () with Nil -> b () | Cons (x, rest) -> Cons (x, append rest b)

let cycle (s : 'a t) () =
  let rec again () = append s again () in
  match s () with Nil -> Nil | Cons (x, rest) -> Cons (x, append rest again)

let rec _filter_map_from i f (s : 'a t) () =
  match s () with
  | Nil -> Nil
  | Cons (x, rest) -> (
      let others = _filter_map_from (i + 1) f rest in
      match f i x with None -> others () | Some y -> Cons (y, others))

let mapi f s = _filter_map_from 0 (fun i x -> Some (f i x)) s
let filteri p s = _filter_map_from 0 (fun i x -> if p i x then Some x else None) s

(* These count nothing, so that a search of an endless sequence can repeat. *)
let rec filter_map f (s : 'a t) () =
  match s () with
  | Nil -> Nil
  | Cons (x, rest) -> (
      match f x with Some y -> Cons (y, filter_map f rest) | None -> filter_map f rest ())

let map f s () = filter_map (fun x -> Some (f x)) s ()
let filter p s () = filter_map (fun x -> if p x then Some x else None) s ()

let rec concat_map f (s : 'a t) () =
  match s () with Nil -> Nil | Cons (x, rest) -> append (f x) (concat_map f rest) ()

let flat_map f s () = concat_map f s ()
let concat s () = concat_map (fun inner -> inner) s ()

let scan f first s =
  let step (total, (s : 'a t)) =
    match s () with Nil -> None | Cons (x, rest) -> let total = f total x in Some (total, (total, rest))
  in
  cons first (unfold step (first, s))

let take n s =
  let step (n, (s : 'a t)) =
    if n = 0 then None else match s () with Nil -> None | Cons (x, rest) -> Some (x, (n - 1, rest))
  in
  if n < 0 then invalid_arg "Seq.take" else unfold step (n, s)

let drop n s =
  let rec skip n (s : 'a t) () =
    match s () with Cons (_, rest) when n > 0 -> skip (n - 1) rest () | node -> node
  in
  if n < 0 then invalid_arg "Seq.drop" else if n = 0 then s else skip n s

let rec take_while p (s : 'a t) () =
  match s () with Cons (x, rest) when p x -> Cons (x, take_while p rest) | _ -> Nil

let rec drop_while p (s : 'a t) () =
  match s () with Cons (x, rest) when p x -> drop_while p rest () | node -> node

let group same s =
  let run (s : 'a t) =
    match s () with
    | Nil -> None
    | Cons (x, rest) ->
        let after = drop_while (same x) rest in
        Some (cons x (take_while (same x) rest), after)
  in
  unfold run s

let rec memoize (s : 'a t) : 'a t =
  let is_started = ref false and outcome = ref None in
  let force () =
    is_started := true;
    match s () with
    | Nil -> Ok Nil
    | Cons (x, rest) -> Ok (Cons (x, memoize rest))
    | exception e -> Error e
  in
  fun () ->
    if not !is_started then outcome := Some (force ());
    match !outcome with Some (Ok node) -> node | Some (Error e) -> raise e | None -> reenter ()

let rec once (s : 'a t) : 'a t =
  let used = Atomic.make false in
  fun () ->
    if Atomic.exchange used true then raise Forced_twice;
    match s () with Nil -> Nil | Cons (x, rest) -> Cons (x, once rest)

(* Two sequences. The second is not forced once the first has ended. *)

let rec map2 f (a : 'a t) (b : 'b t) () =
  match a () with
  | Nil -> Nil
  | Cons (x, a) -> ( match b () with Nil -> Nil | Cons (y, b) -> Cons (f x y, map2 f a b))

let zip a b () = map2 (fun x y -> (x, y)) a b ()
let iter2 f a b = iter (fun (x, y) -> f x y) (zip a b)
let fold_left2 f first a b = fold_left (fun total (x, y) -> f total x y) first (zip a b)
let for_all2 p a b = for_all (fun (x, y) -> p x y) (zip a b)
let exists2 p a b = exists (fun (x, y) -> p x y) (zip a b)

let rec interleave (a : 'a t) (b : 'a t) () =
  match a () with Nil -> b () | Cons (x, rest) -> Cons (x, interleave b rest)

let sorted_merge order (a : 'a t) (b : 'a t) () =
  let rec merge left right =
    match (left, right) with
    | Nil, node | node, Nil -> node
    | Cons (x, a), Cons (y, b) ->
        if order x y <= 0 then Cons (x, fun () -> merge (a ()) right)
        else Cons (y, fun () -> merge left (b ()))
  in
  let left = a () in
  merge left (b ())

let unzip s = (map fst s, map snd s)
let split s = unzip s
let partition p s = (filter p s, filter (fun x -> not (p x)) s)

let partition_map f s =
  (filter_map (fun x -> Either.find_left (f x)) s, filter_map (fun x -> Either.find_right (f x)) s)

(* The first column of some rows, and what is left of them. *)
let _column rows = unzip (filter_map uncons rows)

let rec transpose rows () =
  let column, others = _column rows in
  if is_empty column then (assert (is_empty others); Nil) else Cons (column, transpose others)

(* Each antidiagonal starts one more row, so both sequences may be endless. *)
let map_product f a b =
  let rec antidiagonals started rows () =
    match rows () with
    | Nil -> transpose started ()
    | Cons (row, rows) -> (
        let column, others = _column started in
        match row () with
        | Nil -> Cons (column, antidiagonals others rows)
        | Cons (x, row) -> Cons (cons x column, antidiagonals (cons row others) rows))
  in
  concat (antidiagonals empty (map (fun x -> map (fun y -> f x y) b) a))

let product a b = map_product (fun x y -> (x, y)) a b
