let immediate a = (*@ requires a |=> None  ensures result *) Atomic.compare_and_set a None (Some 1)
let boxed a = (*@ requires a |=> Some 1  ensures result *) Atomic.compare_and_set a (Some 1) None (* error: postcondition *)
let success_is_equality (a : int list) b = (*@ ensures result -> a = b *) a == b
let failure_is_nothing (a : int list) b = (*@ ensures a = b -> result *) a == b (* error: postcondition *)
let both_empty (a : int list) b = (*@ requires a = [] ** b = []  ensures result *) a == b
let strings_are_blocks a = (*@ requires a = "x"  ensures result *) a == "x" (* error: postcondition *)
let cells (a : int ref) b = (*@ ensures result = (a == b) *) a == b
let structural (a : int list) b = (*@ ensures result = (a = b) *) a = b
let with_constant (a : int ref option) = (*@ ensures result = (a = None) *) a = None

let same_exception (a : exn option) b = (*@ ensures result -> a = b *) a == b
