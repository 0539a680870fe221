(* What OCaml has added to these modules since 4.13. *)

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

let array a = list (Array.to_list a)
let seq s = list (List.of_seq s)

(* Each node says when it is forced. *)
let rec loud xs () =
  print_string "!";
  match xs with [] -> Seq.Nil | x :: rest -> Seq.Cons (x, loud rest)
let xs = [ 3; 1; 4; 1; 6 ]
let s = loud xs
let t = loud [ 2; 7; 8 ]
let pairs s = Seq.iter (pair int int) s

let () = case "find_index" (fun () -> option (List.find_index even xs); option (List.find_mapi (fun i x -> if say2 i x > 0 then Some x else None) xs))
let () = case "take" (fun () -> list (List.take 2 xs); list (List.drop 2 xs); list (List.take 9 xs); list (List.drop 9 xs); bool (List.is_empty xs))
let () = case "take_while" (fun () -> list (List.take_while (Fun.negate even) xs); list (List.drop_while (Fun.negate even) xs))
let () = case "map2" (fun () -> list (List.map2 say2 [ 1; 2; 3 ] [ 4; 5; 6; 7 ]))
let () = case "iter" (fun () -> Array.iter array (Array.init_matrix 2 2 say2); ignore (Array.init_matrix 1 (-1) say2))
let () = case "make_matrix" (fun () -> ignore (Array.make_matrix 0 (-1) 0))
let () = case "of_list" (fun () -> let a = Array.of_list xs in Array.map_inplace say a; Array.mapi_inplace say2 a; array a; option (Array.find_index even a))
let () = case "find_mapi" (fun () -> option (Array.find_mapi (fun i x -> if say2 i x > 0 then Some x else None) (Array.of_list xs)))
let () = case "of_seq" (fun () -> let q = Queue.of_seq t in Queue.drop q; seq (Queue.to_seq q))
let () = case "is_empty" (fun () -> bool (Seq.is_empty s); int (Seq.length s); Seq.iteri (fun i x -> ignore (say2 i x)) t; int (Seq.fold_lefti (fun a i x -> say2 a (i * x)) 0 t))
let () = case "for_all" (fun () -> bool (Seq.for_all even t); bool (Seq.exists even s); option (Seq.find even s); option (Seq.find_index even s))
let () = case "find_map" (fun () -> option (Seq.find_map (fun x -> if even x then Some 0 else None) s); option (Seq.find_mapi (fun i x -> if say2 i x > 0 then Some x else None) s))
let () = case "iter2" (fun () -> Seq.iter2 (fun x y -> ignore (say2 x y)) s t; int (Seq.fold_left2 (fun a x y -> say2 a (x * y)) 0 t s))
let () = case "for_all2" (fun () -> bool (Seq.for_all2 (fun x y -> say2 x y > 0) s t); bool (Seq.exists2 (fun x y -> say2 x y > 9) s t))
let () = case "equal" (fun () -> bool (Seq.equal ( = ) s s); bool (Seq.equal ( = ) s t); int (Seq.compare say2 s t); int (Seq.compare say2 (Seq.take 1 s) s))
let () = case "compare" (fun () -> int (Seq.compare say2 (fun () -> ignore (say 1); Seq.Nil) (fun () -> ignore (say 2); Seq.Nil)))
let () = case "init" (fun () -> seq (Seq.init 3 say); ignore (Seq.init (-1) say))
let () = case "take" (fun () -> seq (Seq.take 2 (Seq.repeat 1)); seq (Seq.take 2 (Seq.forever (fun () -> say 1))); seq (Seq.take 7 (Seq.cycle t)); seq (Seq.cycle Seq.empty))
let () = case "take" (fun () -> seq (Seq.take 3 (Seq.iterate (say2 1) 5)); seq (Seq.take 3 (Seq.ints 4)); ignore (Seq.take (-1) s))
let () = case "mapi" (fun () -> seq (Seq.mapi say2 t); seq (Seq.scan say2 0 t))
let () = case "drop" (fun () -> seq (Seq.drop 2 s); seq (Seq.drop 9 t); seq (Seq.drop 0 t); ignore (Seq.drop (-1) s))
let () = case "take_while" (fun () -> seq (Seq.take_while even t); seq (Seq.drop_while even t))
let () = case "iter" (fun () -> Seq.iter seq (Seq.group (fun x -> ignore (say x); fun y -> (x - y) mod 2 = 0) s))
let () = case "memoize" (fun () -> let m = Seq.memoize t in seq m; seq m)
let () = case "memoize" (fun () -> let m = Seq.memoize (fun () -> ignore (say 1); raise Not_found) in (try seq m with Not_found -> ()); seq m)
let () = case "once" (fun () -> let o = Seq.once t in seq o; try seq o with Seq.Forced_twice -> print_string " twice")
let () = case "iter" (fun () -> Seq.iter seq (Seq.transpose (List.to_seq [ s; t ])))
let () = case "zip" (fun () -> pairs (Seq.zip s t); seq (Seq.map2 say2 t s); seq (Seq.interleave s t); seq (Seq.sorted_merge say2 t (loud [ 1; 7; 9; 10 ])))
let () = case "product" (fun () -> pairs (Seq.product t (loud [ 0; 1 ])); seq (Seq.take 6 (Seq.map_product say2 (Seq.ints 0) (Seq.ints 10))))
let () = case "unzip" (fun () -> pair seq seq (Seq.unzip (Seq.zip s t)); pair seq seq (Seq.partition even t))
let () = case "partition_map" (fun () -> pair seq seq (Seq.partition_map (fun x -> if even x then Either.Left x else Either.Right 0) t))
let () = case "to_dispenser" (fun () -> let next = Seq.to_dispenser t in option (next ()); seq (Seq.of_dispenser next); option (next ()))
let () = case "compose" (fun () -> int (Fun.compose say (say2 1) 2); int (Int.hash 5); int (Int.seeded_hash 1 5))
let () = case "shuffle" (fun () -> let a = Array.of_list xs in Array.shuffle ~rand:(fun n -> say n / 2) a; array a; Array.shuffle ~rand:say a)
