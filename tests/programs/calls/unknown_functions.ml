let rec down n = if n > 0 then down (n - 1)
let rec spin () = spin ()
let known () = (*@ ensures true *) down 3
let parameter f = (*@ ensures true *) f () (* error: unsupported "nothing is known" *)
let rec no_contract n = if n > 0 then no_contract (n - 1) (* error: unsupported "no contract" *)
let calls_it n = (*@ ensures true *) no_contract n
let any_length n = (*@ requires 0 <= n *) Array.init n succ (* error: unsupported "known size" *)
