exception Finally_raised of exn

let id x = x
let const x _ = x
let compose g f x = g (f x)
let flip f y x = f x y
let negate p x = not (p x)

let protect ~(finally : unit -> unit) work =
  let clean_up () = try finally () with e -> raise (Finally_raised e) in
  match work () with
  | x ->
      clean_up ();
      x
  | exception e ->
      clean_up ();
      raise e
