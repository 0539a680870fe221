type 'a option = None | Some of 'a
type 'a list = [] | ( :: ) of 'a * 'a list
type ('a, 'e) result = Ok of 'a | Error of 'e
type 'a ref = { mutable contents : 'a }

exception Exit
exception Not_found
exception Division_by_zero
exception End_of_file
exception Out_of_memory
exception Stack_overflow
exception Failure of string
exception Invalid_argument of string
exception Sys_error of string
exception Assert_failure of (string * int * int)
exception Match_failure of (string * int * int)

external raise : exn -> 'a = "%raise"
external raise_notrace : exn -> 'a = "%raise"

let failwith message = raise (Failure message)
let invalid_arg message = raise (Invalid_argument message)

external ( = ) : 'a -> 'a -> bool = "%equal"
external ( <> ) : 'a -> 'a -> bool = "%notequal"
external ( < ) : 'a -> 'a -> bool = "%lessthan"
external ( <= ) : 'a -> 'a -> bool = "%lessequal"
external ( > ) : 'a -> 'a -> bool = "%greaterthan"
external ( >= ) : 'a -> 'a -> bool = "%greaterequal"
external ( == ) : 'a -> 'a -> bool = "%eq"
external ( != ) : 'a -> 'a -> bool = "%noteq"

let min a b = if a <= b then a else b
let max a b = if a >= b then a else b

external not : bool -> bool = "%boolnot"
external ( && ) : bool -> bool -> bool = "%sequand"
external ( || ) : bool -> bool -> bool = "%sequor"
external ( ~- ) : int -> int = "%negint"
external ( + ) : int -> int -> int = "%addint"
external ( - ) : int -> int -> int = "%subint"
external ( * ) : int -> int -> int = "%mulint"
external ( / ) : int -> int -> int = "%divint"
external ( mod ) : int -> int -> int = "%modint"
external ( land ) : int -> int -> int = "%andint"
external ( lor ) : int -> int -> int = "%orint"
external ( lxor ) : int -> int -> int = "%xorint"
external ( lsl ) : int -> int -> int = "%lslint"
external ( lsr ) : int -> int -> int = "%lsrint"
external ( asr ) : int -> int -> int = "%asrint"

let ( ~+ ) (n : int) = n
let lnot n = -1 - n
let succ n = n + 1
let pred n = n - 1
let abs n = if n >= 0 then n else -n
let max_int = 4611686018427387903
let min_int = -4611686018427387904
let compare a b = if a == b then 0 else if a < b then -1 else if a > b then 1 else 0
let ignore _ = ()
let fst (a, _) = a
let snd (_, b) = b

external ( |> ) : 'a -> ('a -> 'b) -> 'b = "%revapply"
external ( @@ ) : ('a -> 'b) -> 'a -> 'b = "%apply"

external ref : 'a -> 'a ref = "%makemutable"
external ( ! ) : 'a ref -> 'a = "%field0"
external ( := ) : 'a ref -> 'a -> unit = "%setfield0"

let incr r = r := !r + 1
let decr r = r := !r - 1

external ( ^ ) : string -> string -> string = "%string_concat"
external format_int : int -> string = "string_of_int"
external output : string -> unit = "print_string"
external string_of_char : char -> string = "string_of_char"

let string_of_int n = (*@ trusted *) format_int n
let string_of_bool b = if b then "true" else "false"
let print_string text = (*@ trusted *) output text
let _string_of_char c = (*@ trusted *) string_of_char c
let print_char c = print_string (_string_of_char c)
let print_int n = print_string (string_of_int n)
let print_endline text = print_string (text ^ "\n")
let print_newline () = print_string "\n"

(* The standard error is no part of an outcome. *)
let prerr_string (_ : string) = ()
let prerr_endline (_ : string) = ()

external add_exit_hook : (unit -> unit) -> unit = "unsupported: `at_exit`"

let at_exit f = add_exit_hook f

(* [List.length] and [List.nth_opt] of annotations, which [@] needs for its laws. *)
(*@ function list_length (xs : 'a list) : int =
      match xs with [] -> 0 | _ :: rest -> 1 + list_length rest
    ensures 0 <= result *)

(*@ function list_nth_opt (xs : 'a list) (i : int) : 'a option =
      match xs with [] -> None | x :: rest -> if i = 0 then Some x else list_nth_opt rest (i - 1)
    ensures result = None <-> i < 0 || list_length xs <= i *)

(*@ function ( @ ) (front : 'a list) (back : 'a list) : 'a list =
      match front with [] -> back | x :: rest -> x :: (rest @ back)
    ensures list_length result = list_length front + list_length back
    ensures back = [] -> result = front
    ensures forall i.
      list_nth_opt result i
      = if i < list_length front then list_nth_opt front i
        else list_nth_opt back (i - list_length front) *)

let rec ( @ ) front back =
  (*@ ensures result = front @ back *)
  match front with [] -> back | x :: rest -> x :: (rest @ back)
