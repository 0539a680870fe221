(* Types say nothing of a case that a term does not take, nor of a ghost value. *)

let get (`A n) = n + 0

let by_tag (v : [ `A of int | `B ]) =
  (*@ requires 0 <= (match v with `A _ as w -> get w | `B -> 0) *)
  match v with `A _ -> () | `B -> assert false (* error: assertion *)

let by_precondition (v : [ `A of int | `B ]) =
  (*@ requires 0 < (match v with `A _ as w -> get w | `B -> 0) *)
  match v with `A _ -> () | `B -> assert false

type (_, _) eq = Refl : ('a, 'a) eq

let coerce : type a b. (a, b) eq -> a -> b = fun w x -> match w with Refl -> x

(*@ function any : ('a, 'b) eq

    lemma congruence (y : 'a) (z : 'a) (u : 'b)
      requires y = z  ensures (coerce any y : 'b) = coerce any z *)

let there_and_back () =
  (*@ ensures true *)
  (*@ congruence (coerce any (Some 1) : unit option) (coerce any (Some 2)) (Some 0) *)
  assert false (* error: assertion *)

let nowhere () = (*@ ensures (coerce any (Some 1) : int option) = Some 1 *) ()

(* Each proof of a polymorphic function is at types of its own. *)

(*@ function depth : int

    function equal (n : int) (x : 'a) (y : 'a) : bool = if n <= 0 then x = y else equal (n - 1) x y
      ensures result = (x = y) *)

let define is_unit inside use =
  let same x y =
    (*@ requires is_unit -> forall u v. equal depth (fst (u, [ u; x ])) v
        ensures equal depth x y *)
    inside () (* error: postcondition *)
  in
  use (fun () -> same () ()) (fun () -> same 1 2)

let nested () =
  (*@ ensures true *)
  define true (fun () -> define false ignore (fun _ ints -> ints ())) (fun units _ -> units ())

let alone () = (*@ ensures true *) define true ignore (fun units _ -> units ())

(* The same holds of the members of a group of declarations. *)

(*@ function single (n : int) : bool =
      if n <= 0 then forall u v. (true || alike 0 u v) && u = v else single (n - 1)

    function alike (n : int) (x : 'a) (y : 'a) : bool = (* error: postcondition *)
      if n <= 0 then true else alike (n - 1) x y
      ensures single 0 = (forall (u : 'a) (v : 'a). u = v) *)

type _ some = Some_int : int option some

let put : type a. a some -> int option -> a = fun w x -> match w with Some_int -> x

let take : type a. a some -> a -> int option =
 fun w x -> match w with Some_int -> let both = (x, []) in fst both

(*@ function witness : 'a some

    lemma takes (y : 'a) (z : 'a) requires y = z  ensures take witness y = take witness z *)

let through_a_scheme () =
  (*@ ensures true *)
  (*@ takes (put witness (Some 1) : unit option) (put witness (Some 2)) *)
  assert false (* error: assertion *)
