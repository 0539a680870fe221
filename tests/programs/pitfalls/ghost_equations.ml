(* A ghost value of a GADT may claim any index. *)

type (_, _) eq = Refl : ('a, 'a) eq
type pack = Pack : 'a -> pack

(*@ function any : ('a, 'b) eq *)

let promises : type a. a -> unit =
 fun x ->
  (*@ atomic requires true  atomic ensures true  ensures Pack x = Pack () *)
  (*@ match (any : (a, unit) eq) with Refl -> commit x *) () (* error: ghost *)

let promises_by_name : type a. a -> unit =
 fun x ->
  (*@ atomic requires true  atomic ensures true  ensures Pack x = Pack () *)
  (*@ let w = (any : (a, unit) eq) in match w with Refl -> commit x *) () (* error: ghost *)
