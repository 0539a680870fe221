(* explore => bounds *)

let () = try Array.unsafe_set [| 1 |] 1 0 with Invalid_argument _ -> ()
