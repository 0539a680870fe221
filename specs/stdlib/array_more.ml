include Array

external unspecified : unit -> unit = "unsupported: an unstable sort of different elements that tie"

let append a b = init (length a + length b) (fun i -> if i < length a then a.(i) else b.(i - length a))
let concat arrays = Array.of_list (List.concat (List.map Array.to_list arrays))
let map_inplace f a = Array.iteri (fun i x -> a.(i) <- f x) a
let mapi_inplace f a = Array.iteri (fun i x -> a.(i) <- f i x) a

let _matrix name rows columns row =
  if columns < 0 then invalid_arg name
  else if rows < 0 then invalid_arg "Array.make"
  else
    let matrix = make rows [||] in
    Array.iteri (fun i _ -> matrix.(i) <- row i) matrix;
    matrix

let make_matrix rows columns x = _matrix "Array.make_matrix" rows columns (fun _ -> make columns x)

let init_matrix rows columns f =
  _matrix "Array.init_matrix" rows columns (fun i -> init columns (fun j -> f i j))

let fold_left_map f first a =
  let total = ref first in
  let b = Array.map (fun x -> let next, y = f !total x in total := next; y) a in
  (!total, b)

(* Searching *)

let find_mapi f a =
  let rec from i =
    if i >= length a then None else match f i a.(i) with None -> from (i + 1) | found -> found
  in
  from 0

let find_map f a = find_mapi (fun _ x -> f x) a
let find_opt p a = find_mapi (fun _ x -> if p x then Some x else None) a
let find_index p a = find_mapi (fun i x -> if p x then Some i else None) a
let mem x a = Array.exists (fun y -> y == x || y = x) a
let memq x a = Array.exists (fun y -> y == x) a

(* Two arrays *)

let _same_length message a b = if length a <> length b then invalid_arg message

let _exists2 p a b =
  let rec from i = i < length a && (p a.(i) b.(i) || from (i + 1)) in
  from 0

let iter2 f a b =
  _same_length "Array.iter2: arrays must have the same length" a b;
  Array.iteri (fun i x -> f x b.(i)) a

let map2 f a b =
  _same_length "Array.map2: arrays must have the same length" a b;
  Array.mapi (fun i x -> f x b.(i)) a

let exists2 p a b = _same_length "Array.exists2" a b; _exists2 p a b
let for_all2 p a b = _same_length "Array.for_all2" a b; not (_exists2 (fun x y -> not (p x y)) a b)
let combine a b = _same_length "Array.combine" a b; map2 (fun x y -> (x, y)) a b
let split pairs = let a = Array.map fst pairs in (a, Array.map snd pairs)
let equal same a b = length a = length b && for_all2 same a b

let compare order a b =
  let decides i x = match order x b.(i) with 0 -> None | sign -> Some sign in
  if length a <> length b then compare (length a) (length b)
  else match find_mapi decides a with Some sign -> sign | None -> 0

(* Sequences *)

let to_seqi a = Seq.unfold (fun i -> if i < length a then Some ((i, a.(i)), i + 1) else None) 0
let to_seq a = Seq.unfold (fun i -> if i < length a then Some (a.(i), i + 1) else None) 0
let of_seq s = Array.of_list (List.of_seq s)

(* Sorting *)

let stable_sort order a = List.iteri (fun i x -> a.(i) <- x) (List.stable_sort order (Array.to_list a))
let fast_sort order a = stable_sort order a

(* As in [List]. *)
let _trial (order : 'a -> 'a -> int) x y = order x y

(* OCaml leaves open the order of elements that tie, so they must be alike. *)
let sort order a =
  stable_sort order a;
  let check i x =
    if i > 0 && _trial order a.(i - 1) x = 0 && not (mem x [| a.(i - 1) |]) then unspecified ()
  in
  Array.iteri check a

let shuffle ~rand a =
  let rec settle last =
    if last > 0 then begin
      let chosen = rand (last + 1) in
      if chosen < 0 || chosen > last then
        invalid_arg
          (Printf.sprintf "Array.shuffle: 'rand %d' returned %d, out of expected range [0; %d]"
             (last + 1) chosen last);
      let x = a.(last) in
      a.(last) <- a.(chosen);
      a.(chosen) <- x;
      settle (last - 1)
    end
  in
  settle (length a - 1)
