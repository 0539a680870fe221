include Domain

type id = int

external own_id : unit -> int = "domain_get_id"
external id_of : 'a t -> int = "domain_id"
external some_count : unit -> int = "unknown: the number of cores"
external some_index : unit -> int = "unknown: the index of a domain"
external add_hook : (unit -> unit) -> unit = "unsupported: a hook on the start or the end of a domain"

let self () : id = (*@ trusted  ensures 0 <= result *) own_id ()
let get_id d : id = (*@ trusted  ensures 0 < result *) id_of d
let is_main_domain () = (*@ trusted *) own_id () = 0
let self_index () = (*@ trusted  ensures 0 <= result *) some_index ()
let recommended_domain_count () = (*@ trusted  ensures 1 <= result *) some_count ()
let at_exit f = add_hook f
let before_first_spawn f = add_hook f
