(* Results, exceptions and the order of calls of [Array]. *)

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
let fresh () = [| 3; 1; 4; 1; 6 |]
let a = fresh ()
let b = [| 2; 7; 1; 8; 2 |]

let () = case "iter" (fun () -> Array.iter array (Array.make_matrix 2 3 7); ignore (Array.make_matrix (-1) 1 0))
let () = case "make_matrix" (fun () -> let m = Array.make_matrix 2 2 0 in m.(0).(0) <- 1; Array.iter array m)
let () = case "append" (fun () -> array (Array.append a b); array (Array.append [||] [||]); array (Array.concat [ a; [||]; b ]))
let () = case "sub" (fun () -> array (Array.sub a 1 3); array (Array.sub a 5 0); array (Array.sub a 3 3))
let () = case "copy" (fun () -> let c = Array.copy a in c.(0) <- 0; array a; array c; array (Array.copy [||]))
let () = case "fill" (fun () -> let c = fresh () in Array.fill c 1 2 0; array c; Array.fill c 4 2 0)
let () = case "blit" (fun () -> let c = fresh () in Array.blit c 0 c 1 4; array c; Array.blit c 2 c 0 3; array c)
let () = case "blit" (fun () -> let c = fresh () in Array.blit b 1 c 2 3; array c; Array.blit b 0 c 3 3)
let () = case "iter" (fun () -> Array.iter (fun x -> ignore (say x)) a; array (Array.mapi say2 a))
let () = case "fold_right" (fun () -> int (Array.fold_right say2 a 0); pair int array (Array.fold_left_map (fun t x -> (say2 t x, t)) 0 a))
let () = case "iter2" (fun () -> Array.iter2 (fun x y -> ignore (say2 x y)) a b; Array.iter2 (fun _ _ -> ()) a [||])
let () = case "map2" (fun () -> array (Array.map2 say2 a b); array (Array.map2 say2 a [||]))
let () = case "for_all2" (fun () -> bool (Array.for_all2 (fun x y -> say2 x y > 0) a b); bool (Array.for_all2 ( = ) a [||]))
let () = case "exists2" (fun () -> bool (Array.exists2 (fun x y -> say2 x y < 0) a b); bool (Array.exists2 ( = ) a [||]))
let () = case "mem" (fun () -> bool (Array.mem 4 a); bool (Array.memq 5 a); option (Array.find_opt even a))
let () = case "find_map" (fun () -> option (Array.find_map (fun x -> if even x then Some (-x) else None) a))
let () = case "split" (fun () -> pair array array (Array.split (Array.combine a b)); ignore (Array.combine a [||]))
let () = case "sort" (fun () -> let c = fresh () in Array.sort compare c; array c)
let () = case "append" (fun () -> let c = Array.append a b in Array.stable_sort (fun x y -> (x / 3) - (y / 3)) c; array c)
let () = case "to_seq" (fun () -> let c = fresh () in let s = Array.to_seq c in c.(1) <- 9; array (Array.of_seq s))
let () = case "iter" (fun () -> Seq.iter (pair int int) (Array.to_seqi a))
let () = case "unsafe_set" (fun () -> let c = fresh () in Array.unsafe_set c 4 0; int (Array.unsafe_get c 4))
