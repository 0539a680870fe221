(* What OCaml 5 adds to the standard library, over the threads of OCaml 4. The tests open this
   module from the compiler's command line, so that programs compile unchanged. *)

module Domain : sig
  type id = private int
  type 'a t

  val spawn : (unit -> 'a) -> 'a t
  val join : 'a t -> 'a
  val cpu_relax : unit -> unit
  val self : unit -> id
  val get_id : 'a t -> id
  val is_main_domain : unit -> bool
  val self_index : unit -> int
  val recommended_domain_count : unit -> int

  module DLS : sig
    type 'a key

    val new_key : ?split_from_parent:('a -> 'a) -> (unit -> 'a) -> 'a key
    val get : 'a key -> 'a
    val set : 'a key -> 'a -> unit
  end
end = struct
  type id = int
  type 'a t = { thread : Thread.t; outcome : ('a, exn) result option ref }

  let self () : id = Thread.id (Thread.self ())
  let get_id d : id = Thread.id d.thread
  let is_main_domain () = self () = 0
  let self_index = self
  let recommended_domain_count () = 1
  let cpu_relax = Thread.yield

  module DLS = struct
    type 'a key = { init : unit -> 'a; values : (id * 'a) list Atomic.t }

    let rec set key x =
      let before = Atomic.get key.values in
      if not (Atomic.compare_and_set key.values before ((self (), x) :: before)) then set key x

    let rec get key =
      let find () = List.assoc_opt (self ()) (Atomic.get key.values) in
      match find () with
      | Some x -> x
      | None ->
          let x = key.init () in
          if Option.is_none (find ()) then set key x;
          get key

    let splits = ref []

    let new_key ?split_from_parent init =
      let key = { init; values = Atomic.make [] } in
      let for_child split () = let x = split (get key) in fun () -> set key x in
      Option.iter (fun split -> splits := for_child split :: !splits) split_from_parent;
      key
  end

  let spawn f =
    let outcome = ref None and takes = List.map (fun split -> split ()) !DLS.splits in
    let run () =
      List.iter (fun take -> take ()) takes;
      outcome := Some (try Ok (f ()) with e -> Error e)
    in
    { thread = Thread.create run (); outcome }

  let join { thread; outcome } =
    Thread.join thread;
    match Option.get !outcome with Ok result -> result | Error e -> raise e
end

module Seq = struct
  include Seq

  let ints first = unfold (fun i -> Some (i, i + 1)) first
  let length s = fold_left (fun n _ -> n + 1) 0 s

  let rec take n s () =
    match if n = 0 then Nil else s () with Nil -> Nil | Cons (x, rest) -> Cons (x, take (n - 1) rest)
end

module Atomic = struct
  include Atomic

  module Loc = Atomic

  let make_contended = make
end

module Mutex = struct
  include Mutex

  let protect m f =
    lock m;
    Fun.protect ~finally:(fun () -> unlock m) f
end
