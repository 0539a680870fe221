(* An exception must not leave its structure under the inner name. *)

module Closed : sig exception E end = struct
  exception E

  let () = assert (try raise E with E -> true)
end

let last = ref Exit

module Leaking : sig exception E end = struct
  exception E

  let () = last := E (* error: unsupported *)
end
