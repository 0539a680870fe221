(* A constant tag selects the type of the result. *)
exception Empty

type ('a, _) mode = Option : ('a, 'a option) mode | Value : ('a, 'a) mode

let head_as : type a r. a list -> (a, r) mode -> r =
 fun xs mode ->
  match (xs, mode) with
  | [], Option -> None
  | [], Value -> raise Empty (* error: exception *)
  | x :: _, Option -> Some x
  | x :: _, Value -> x

let () = assert (head_as [ 1 ] Value = 1 && head_as [ true ] Option = Some true)
let wrong_head () = (*@ ensures result = None *) head_as [ 1 ] Option (* error: postcondition *)
let no_head () : int = (*@ ensures true *) head_as [] Value

(* It is proved once for every type, and may call itself at another. *)
let rec last_as : type a r. a -> a list -> (a, r) mode -> r =
 fun x xs mode ->
  (*@ ensures xs = [] -> (match mode with Option -> result = Some x | Value -> result = x) *)
  match xs with
  | y :: rest -> last_as y rest mode
  | [] -> ( match mode with Option -> Some x | Value -> x)

let () = assert (last_as 1 [] Option = Some 1 && last_as 2 [] Value = 2)

let forgets (type a r) (x : a) (mode : (a, r) mode) : r =
  (*@ ensures match mode with Option -> result = Some x | Value -> result = x *)
  match mode with Option -> None | Value -> x (* error: postcondition *)

type _ term =
  | Int : int -> int term
  | Zero : int term -> bool term
  | Pair : 'a term * 'b term -> ('a * 'b) term

let rec eval : type a. a term -> a = function
  | Int n -> n
  | Zero t -> eval t = 0
  | Pair (a, b) -> (eval a, eval b)

let () = assert (eval (Pair (Int 1, Zero (Int 0))) = (1, true))

(* The type rules out the other constructors, but an abstract type might be any. *)
let number (t : int term) = (*@ ensures true *) match t with Int n -> n

module Hidden : sig type t end = struct type t = bool end

let[@warning "-8"] hidden (type a) (t : a term) =
  (*@ ensures true *)
  match t with Int n -> n (* error: exception *)

(* A constructor may hide a type. *)
type any = Any : 'a term * 'a -> any

let as_int (any : any) : int = match any with Any (Int _, n) -> n | Any _ -> 0
let () = assert (as_int (Any (Int 0, 5)) = 5 && as_int (Any (Zero (Int 0), true)) = 0)
let wrong_int () = (*@ ensures result = 1 *) as_int (Any (Int 1, 2)) (* error: postcondition *)

(* An index that only names the constructors. *)
type ('a, _) node =
  | Nil : ('a, [> `Nil ]) node
  | Next : { mutable value : 'a; next : ('a, [ `Nil | `Next ]) node } -> ('a, [> `Next ]) node

let rest (Next r : (_, [ `Next ]) node) = r.next
let any_rest n = (*@ ensures true *) rest n
let rest_or_nil = function Nil -> Nil | Next _ as node -> rest node

let[@warning "-8"] rest_of_any (n : (_, [ `Nil | `Next ]) node) =
  (*@ ensures true *)
  match n with Next r -> r.next (* error: exception *)

let () = assert (rest_or_nil (Next { value = 1; next = Nil }) == Nil)

(* An abstract type may ignore its argument, so equal instances of it show nothing. *)
type (_, _) eq = Refl : ('a, 'a) eq
type _ kind = I : int kind | B : bool kind

module Ignoring (M : sig type 'a t end) = struct
  let of_lists (type a) (e : (a list, int list) eq) (k : a kind) =
    (*@ ensures true *)
    match e with Refl -> ( match k with I -> () | _ -> assert false)

  let of_any (type a) (e : (a M.t, int M.t) eq) (k : a kind) =
    (*@ ensures true *)
    match e with Refl -> ( match k with I -> () | _ -> assert false) (* error: assertion *)
end

(* A hidden type may have ghost fields, which [==] does not compare. *)
type marked = { number : int (*@ field mark : int *) } [@@unboxed]
type two = Two : 'a * 'a -> two

let marks () =
  (*@ ensures true *)
  match Two ({ number = 1 (*@ field mark = 1 *) }, { number = 1 (*@ field mark = 2 *) }) with
  | Two (x, y) -> if x == y then assert false (* error: assertion *)

let first : type a. a kind -> a =
 fun k ->
  (*@ ensures match k with I -> result = 1 | B -> result = true *)
  match k with I -> 1 | B -> true

let same (type a) (k : a kind) (xs : a list) : a list =
  (*@ ensures result = xs *)
  match k with I -> xs | B -> xs

let read (type a) (k : a kind) (c : int Atomic.t) : a =
  (*@ atomic requires c |=> ?n
      atomic ensures c |=> n ** (match k with I -> result = n | B -> result = (n > 0)) *)
  let n = Atomic.get c in
  match k with I -> (*@ commit n *) n | B -> (*@ commit (n > 0) *) n > 0

let read_in_one_step (type a) (k : a kind) (c : int Atomic.t) : a =
  (*@ atomic requires c |=> ?n
      atomic ensures c |=> n ** (match k with I -> result = n | B -> result = (n > 0)) *)
  let n = Atomic.get c in
  (*@ match k with I -> commit n | B -> commit (n > 0) *)
  match k with I -> n | B -> n > 0
