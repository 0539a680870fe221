(* The compiler may share two immutable records that differ in ghost fields only. *)

type tagged = { n : int (*@ field tag : int *) }
type owned = { mutable m : int (*@ field mark : int *) }
type wrapper = { target : int ref (*@ field label : int *) } [@@unboxed]

let mutable_record a b = (*@ ensures result -> a.mark = b.mark *) a == b
let immutable_record a b = (*@ ensures result -> a.tag = b.tag *) a == b (* error: postcondition *)
let real_part a b = (*@ ensures result -> a.n = b.n *) a == b
let nested (a : tagged option) b = (*@ ensures result -> a = b *) a == b (* error: postcondition *)
let unboxed a b = (*@ ensures result -> a.label = b.label *) a == b (* error: postcondition *)
let different a b = (*@ requires a.tag <> b.tag  ensures result *) a != b (* error: postcondition *)

let swap_real_part c a b = (*@ requires c |=> ?x  ensures result -> x.n = a.n *) Atomic.compare_and_set c a b
let swap c a b = (*@ requires c |=> ?x  ensures result -> x.tag = a.tag *) Atomic.compare_and_set c a b (* error: postcondition *)

let through_a_helper (a : tagged) b =
  (*@ ensures result -> a.tag = b.tag *)
  let same x y = x == y in
  same a b (* error: postcondition *)
