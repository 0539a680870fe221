(* Results, exceptions and the order of calls of [List]. *)

let say x = Printf.printf "<%d>" x; x
let say2 x y = Printf.printf "<%d,%d>" x y; x - y
let even x = say x mod 2 = 0
let int n = Printf.printf " %d" n
let bool b = Printf.printf " %b" b
let list xs = print_string " ["; List.iter int xs; print_string " ]"
let option = function None -> print_string " None" | Some x -> int x
let pair f g (x, y) = f x; g y

let case name f =
  print_string (name ^ ":");
  (try f () with
  | Invalid_argument text -> print_string (" invalid " ^ text)
  | Failure text -> print_string (" failure " ^ text)
  | Not_found -> print_string " not found");
  print_newline ()

let xs = [ 3; 1; 4; 1; 6 ]
let ys = [ 2; 7; 1; 8; 2 ]
let table = [ (1, 10); (2, 20); (1, 30) ]

let () = case "nth" (fun () -> int (List.nth xs 2); int (List.nth xs 5))
let () = case "nth_opt" (fun () -> option (List.nth_opt xs 7); option (List.nth_opt xs (-1)))
let () = case "nth" (fun () -> int (List.nth xs (-1)))
let () = case "compare_lengths" (fun () -> int (List.compare_lengths xs ys); int (List.compare_lengths [] ys); int (List.compare_length_with xs 2))
let () = case "compare_length_with" (fun () -> int (List.compare_length_with [] (-1)); int (List.compare_length_with xs 9))
let () = case "rev_append" (fun () -> list (List.rev_append xs (List.cons 0 ys)); list (List.flatten [ xs; []; ys ]))
let () = case "equal" (fun () -> bool (List.equal (fun x y -> say2 x y = 0) xs [ 3; 1; 5 ]); int (List.compare say2 xs [ 3; 1; 9 ]))
let () = case "compare" (fun () -> int (List.compare say2 [ 1 ] [ 1; 2 ]); int (List.compare say2 [ 1 ] []))
let () = case "map" (fun () -> list (List.map say xs); list (List.rev_map say xs); list (List.mapi say2 xs))
let () = case "filter_map" (fun () -> list (List.filter_map (fun x -> if even x then Some (x / 2) else None) xs))
let () = case "concat_map" (fun () -> list (List.concat_map (fun x -> [ say x; 0 ]) xs))
let () = case "fold_left_map" (fun () -> pair int list (List.fold_left_map (fun t x -> (say2 t x, t)) 0 xs))
let () = case "fold_left" (fun () -> int (List.fold_left say2 0 xs); int (List.fold_right say2 xs 0))
let () = case "iter2" (fun () -> List.iter2 (fun x y -> ignore (say2 x y)) xs [ 1; 2 ])
let () = case "map2" (fun () -> list (List.map2 say2 xs ys); list (List.map2 say2 xs [ 1; 2 ]))
let () = case "rev_map2" (fun () -> list (List.rev_map2 say2 xs ys); list (List.rev_map2 say2 xs [ 1 ]))
let () = case "fold_left2" (fun () -> int (List.fold_left2 (fun t x y -> say2 t (x * y)) 0 xs ys); int (List.fold_left2 (fun t x _ -> say2 t x) 0 [ 1 ] ys))
let () = case "fold_right2" (fun () -> int (List.fold_right2 (fun x y t -> say2 t (x * y)) xs ys 0); int (List.fold_right2 (fun x _ t -> say2 t x) [ 1 ] ys 0))
let () = case "for_all2" (fun () -> bool (List.for_all2 (fun x y -> say2 x y > 0) xs [ 0; 5 ]); bool (List.for_all2 (fun x y -> say2 x y > 0) xs [ 0 ]))
let () = case "exists2" (fun () -> bool (List.exists2 (fun x y -> say2 x y < 0) xs ys); bool (List.exists2 (fun x y -> say2 x y < 0) xs [ 0 ]))
let () = case "memq" (fun () -> bool (List.memq 4 xs); bool (List.mem (Some 1) [ None; Some 1 ]); bool (List.memq (ref 1) [ ref 1 ]))
let () = case "find_opt" (fun () -> option (List.find_opt even xs); option (List.find_map (fun x -> if even x then Some (-x) else None) xs))
let () = case "find_all" (fun () -> list (List.find_all even xs); list (List.filteri (fun i x -> say2 i x < 0) xs))
let () = case "partition" (fun () -> pair list list (List.partition even xs))
let () = case "partition_map" (fun () -> pair list list (List.partition_map (fun x -> if even x then Either.Left x else Either.Right (-x)) xs))
let () = case "assoc" (fun () -> int (List.assoc 1 table); option (List.assoc_opt 3 table); int (List.assoc 3 table))
let () = case "assq" (fun () -> int (List.assq 2 table); option (List.assq_opt 1 table); int (List.assq 3 table))
let () = case "mem_assoc" (fun () -> bool (List.mem_assoc 2 table); bool (List.mem_assq 3 table))
let () = case "split" (fun () -> pair list list (List.split (List.remove_assoc 1 table)); pair list list (List.split (List.remove_assq 2 table)))
let () = case "iter" (fun () -> List.iter (pair int int) (List.combine xs ys); ignore (List.combine xs []))
let () = case "sort" (fun () -> list (List.sort compare (xs @ ys)); list (List.fast_sort (fun x y -> y - x) xs); list (List.sort_uniq compare (xs @ ys)))
let () = case "stable_sort" (fun () -> list (List.stable_sort (fun x y -> (x / 3) - (y / 3)) (xs @ ys)))
let () = case "merge" (fun () -> list (List.merge say2 [ 1; 3; 5 ] [ 2; 3; 9 ]))
let () = case "of_seq" (fun () -> list (List.of_seq (List.to_seq xs)))
