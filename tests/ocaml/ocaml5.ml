(* What OCaml 5 adds to the standard library, over the threads of OCaml 4. The tests open this
   module from the compiler's command line, so that programs compile unchanged. *)

module Domain : sig
  type 'a t

  val spawn : (unit -> 'a) -> 'a t
  val join : 'a t -> 'a
  val cpu_relax : unit -> unit
end = struct
  type 'a t = { thread : Thread.t; outcome : ('a, exn) result option ref }

  let spawn f =
    let outcome = ref None in
    let run () = outcome := Some (try Ok (f ()) with e -> Error e) in
    { thread = Thread.create run (); outcome }

  let join { thread; outcome } =
    Thread.join thread;
    match Option.get !outcome with Ok result -> result | Error e -> raise e

  let cpu_relax = Thread.yield
end

module Atomic = struct
  include Atomic

  let make_contended = make
end

module Mutex = struct
  include Mutex

  let protect m f =
    lock m;
    Fun.protect ~finally:(fun () -> unlock m) f
end
