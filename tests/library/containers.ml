(* The small modules, and those of [Seq] that OCaml 4.13 has. *)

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

let seq s = list (List.of_seq s)

(* Each node says when it is forced. *)
let rec loud xs () =
  print_string "!";
  match xs with [] -> Seq.Nil | x :: rest -> Seq.Cons (x, loud rest)

let () = case "map" (fun () -> seq (Seq.map say (Seq.filter even (Seq.append (loud [ 1; 2 ]) (loud [ 4 ])))))
let () = case "flat_map" (fun () -> seq (Seq.flat_map (fun x -> loud [ say x; 0 ]) (loud [ 1; 2 ])); seq (Seq.concat (Seq.return (loud [ 1 ]))))
let () = case "filter_map" (fun () -> seq (Seq.filter_map (fun x -> if even x then Some x else None) (Seq.cons 2 (loud [ 1 ]))))
let () = case "fold_left" (fun () -> int (Seq.fold_left say2 0 (Seq.unfold (fun i -> if say i < 3 then Some (i, i + 1) else None) 0)))
let () = case "of_seq" (fun () -> let q = Queue.of_seq (loud [ 1; 2; 3 ]) in Queue.iter int q; int (Queue.fold say2 0 q); seq (Queue.to_seq q))
let () = case "of_seq" (fun () -> let q = Queue.of_seq (loud [ 1; 2 ]) in let r = Queue.copy q in Queue.transfer q r; option (Queue.peek_opt q); int (Queue.top r); seq (Queue.to_seq r))
let () = case "of_seq" (fun () -> let q = Queue.of_seq (loud [ 1; 2 ]) in Queue.transfer q q; int (Queue.length q))
let () = case "of_seq" (fun () -> let s = Stack.of_seq (loud [ 1; 2; 3 ]) in Stack.iter (fun x -> Stack.push x s) s; seq (Stack.to_seq s); int (Stack.pop s); int (Stack.length s))
let () = case "create" (fun () -> let s = Stack.create () in option (Stack.top_opt s); option (Stack.pop_opt s); try int (Stack.top s) with Stack.Empty -> ())
let () = case "bind" (fun () -> option (Option.bind (Option.some 1) (fun x -> Some (x + 1))); option (Option.join (Some Option.none)); list (Option.to_list (Some 1)); seq (Option.to_seq (Some 2)))
let () = case "equal" (fun () -> bool (Option.equal ( = ) None (Some 1)); bool (Option.equal ( = ) None None); int (Option.compare say2 (Some 1) (Some 5)); int (Option.compare say2 None (Some 5)))
let () = case "get_ok" (fun () -> int (Result.get_ok (Result.map say (Result.ok 1))); int (Result.get_ok (Result.map_error say (Result.error 2))))
let () = case "to_option" (fun () -> option (Result.to_option (Result.join (Ok (Ok 1)))); Result.iter_error int (Result.bind (Error 3) Result.ok); int (Result.get_error (Ok 1)))
let () = case "find_left" (fun () -> option (Either.find_left (Either.map_left say (Either.left 1))); bool (Either.is_right (Either.map_right say (Either.right 1))))
let () = case "rem" (fun () -> int (Int.rem (-7) 2); int (Int.div (-7) 2); int (Int.shift_right_logical Int.minus_one 60); int (Int.lognot 5); int (Int.abs Int.min_int); int (Int.compare 3 9))
let () = case "compare" (fun () -> int (Bool.compare true false); int (Bool.to_int true); print_string (Bool.to_string (Bool.equal true false)))
let () = case "flip" (fun () -> int (Fun.flip say2 1 (Fun.const (Fun.id 2) ())); bool (Fun.negate even 3))
let () = case "int_size" (fun () -> int Sys.int_size; int Sys.word_size; int Sys.max_array_length; int (Sys.opaque_identity Sys.max_string_length))
let () = case "iter" (fun () -> List.iter (fun n -> int (Hashtbl.hash n)) [ 0; 1; -1; max_int; min_int; 1 lsl 40 ]; int (Hashtbl.seeded_hash 7 42))
let () = case "iter" (fun () -> List.iter (fun s -> int (Hashtbl.hash s)) [ ""; "a"; "abcd"; "abcdefg" ])
let () = case "make" (fun () -> let s = Semaphore.Counting.make 1 in Semaphore.Counting.release s; Semaphore.Counting.acquire s; bool (Semaphore.Counting.try_acquire s); bool (Semaphore.Counting.try_acquire s); int (Semaphore.Counting.get_value s))
let () = case "make" (fun () -> ignore (Semaphore.Counting.make (-1)))
let () = case "release" (fun () -> try Semaphore.Counting.release (Semaphore.Counting.make max_int) with Sys_error text -> print_string text)
let () = case "make" (fun () -> let s = Semaphore.Binary.make true in Semaphore.Binary.release s; Semaphore.Binary.acquire s; bool (Semaphore.Binary.try_acquire s))
let () = case "raise_with_backtrace" (fun () -> try raise_notrace Not_found with e -> Printexc.raise_with_backtrace e (Printexc.get_raw_backtrace ()))
let () = case "protect" (fun () -> int (Fun.protect ~finally:(fun () -> int 2) (fun () -> say 1)); Fun.protect ~finally:(fun () -> int 3) (fun () -> raise Not_found))
let () = case "protect" (fun () -> try Fun.protect ~finally:(fun () -> failwith "last") (fun () -> raise Not_found) with Fun.Finally_raised e -> raise e)
let () = case "value" (fun () -> int (Option.value None ~default:1); int (Option.fold ~none:0 ~some:say (Some 2)); int (Result.value (Option.to_result ~none:0 None) ~default:3))
let () = case "fold" (fun () -> int (Result.fold ~ok:say ~error:succ (Error 1)); bool (Result.equal ~ok:( = ) ~error:( <> ) (Error 1) (Error 2)); int (Result.compare ~ok:say2 ~error:say2 (Error 1) (Ok 2)))
let () = case "map" (fun () -> Either.iter ~left:int ~right:bool (Either.map ~left:say ~right:even (Either.Right 2)); bool (Either.for_all ~left:even ~right:not (Either.Left 1)))
let () = case "compare" (fun () -> int (Either.compare ~left:say2 ~right:say2 (Either.Left 1) (Either.Right 0)); bool (Either.equal ~left:( = ) ~right:( = ) (Either.Left 1) (Either.Left 1)))
let () = case "new_key" (fun () -> let k = Domain.DLS.new_key ~split_from_parent:(fun n -> say n + 1) (fun () -> say 10) in int (Domain.join (Domain.spawn (fun () -> Domain.join (Domain.spawn (fun () -> Domain.DLS.get k))))); int (Domain.DLS.get k))
let () = case "constructors" (fun () -> option (Result.to_option (Result.Ok 1)); option Option.None; list List.(1 :: []))
