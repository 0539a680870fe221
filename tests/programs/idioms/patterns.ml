exception Stop of { code : int }
exception Halt = Stop

let kind = function 'a' .. 'z' -> 1 | _ -> 0
let map f = function Ok x -> Ok (f x) | Error _ as e -> e
let first f = match f () with None | (exception Not_found) -> 0 | Some n -> n | exception Halt r -> r.code

module Pair = struct
  type t = { left : int; right : int }
  type side = Left | Right
end

(* A known type finds fields and constructors that are not in scope. *)
let pick (p : Pair.t) (side : Pair.side) = match side with Left -> p.left | Right -> p.right
let left Pair.{ left; _ } = left
let ( let* ) x f = match x with Some x -> f x | None -> None
let ( and* ) a b = match (a, b) with Some a, Some b -> Some (a, b) | _ -> None

open struct
  let hidden = 3
end

type again = Pair.side = Left | Right

let () =
  assert (kind 'q' = 1 && kind 'Q' = 0);
  assert (map (fun n -> n > 0) (Error 2) = Error 2 && map succ (Ok 1) = Ok 2);
  assert (first (fun () -> raise Not_found) = 0 && first (fun () -> raise (Stop { code = 4 })) = 4);
  let module P = Pair in
  assert (pick { left = 1; right = hidden } Right = 3 && left P.{ left = 1; right = 2 } = 1);
  assert ((let* a = Some 1 and* b = Some 2 in Some (a + b)) = Some 3);
  assert ((1 + 2 [@grouped] * 3) = 9)

let wrong_error () = (*@ ensures result = Error 1 *) map not (Error 2) (* error: postcondition *)
let wrong_range () = (*@ ensures result = 1 *) kind '{' (* error: postcondition *)
