(* OCaml compiles nothing of a type or an annotation, so what one wraps keeps its special meaning. *)

let lazy_and r = (*@ requires r |-> 0  ensures r |-> 0 *) ignore (( && ) false (r := 1; true))

let typed_and r =
  (*@ requires r |-> 0  ensures r |-> 1 *)
  ignore ((( && ) : bool -> bool -> bool) false (r := 1; true)) (* error: unsupported "`&&`" *)

let annotated_or r =
  (*@ requires r |-> 0  ensures r |-> 1 *)
  ignore (((*@ assert true *) ( || )) true (r := 1; true)) (* error: unsupported "`&&`" *)

module type Lazy = sig
  external both : bool -> bool -> bool = "%sequand" (* error: unsupported "skip" *)
  (*@ ensures true *)
end

(* Versions of OCaml differ on whether a default is taken before the next [fun] or after it. *)
let constant ?(x = 1) () = (fun y -> (*@ ensures true *) x + y : int -> int)

let typed ?(x = ref 0) () = (* error: unsupported "defaults" *)
  (fun () -> (*@ ensures true *) ignore x : unit -> unit)

let annotated ?(x = ref 0) () = (*@ assert true *) fun () -> ignore x (* error: unsupported "defaults" *)

let refutable ?x:(Some y = None) () = fun z -> (*@ ensures true *) z + y (* error: unsupported "defaults" *)

let is_a_function (type a) (_ : a) = assert (1.0 > 2.0)
let is_an_effect (type a) = assert (1.0 > 2.0) (* error: unsupported *)
