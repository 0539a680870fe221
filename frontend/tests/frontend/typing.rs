use crate::support::check;

#[test]
fn polymorphism_and_the_value_restriction() {
    check("let id x = x let p = (id 1, id true) let e = [] let q = (1 :: e, true :: e)");
    check("let r = ref [] let () = r := [ 1 ] let () = r := [ «type:true» ]");
    check("let f g = (g 1, g «type:true»)");
    check("let f x = x «type:x»");
    check("let f () = let id (x : 'a) = x in (id 1, id «type:true»)");
    check("let f (x : 'a) : 'a = x + 1");
    check("let f x = (*@ requires x = 1 *) x let y = f «type:true»");
    check(
        "type 'a t = { n : int (*@ field g : 'a list ghost_ref *) }
         let x = { n = 1 (*@ field g = ghost_ref [] *) }
         let f () = (*@ requires x.g |-> [ () ] ** x.g |-> [ «type:true» ] *) ()",
    );
}

#[test]
fn data() {
    check("type a = b list and b = A of a * int | B let f = function A _ | B -> A ([ B ], 1)");
    check("type «type:a» = b list and b = a");
    check("type t = A of «type:'a»");
    check("type t = A of int * int let f p = «type:A p»");
    check("type t = { a : int } let f x = «type:x.a» <- 1");
    check("type 'a t = { a : 'a; mutable b : int } let f (x : int t) = { x with a = true }");
    check("let f = function Some «type:x» | None -> 1");
    check("let f (x, «type:x») = x");
    check("let f g = match g () with x -> x | exception (Exit | Not_found) -> 0");
}

#[test]
fn modules() {
    check("open Atomic let f a = get a + List.(length []) + let open Stdlib in Stdlib.abs 1");
    check("let f (v : «ghost:View.»t) = ()");
}

#[test]
fn annotations_do_not_choose_fields() {
    let types = "type a = { x : int; y : int } type b = { x : bool }\n";
    check(&format!("{types} let f (r : a) = r.x + 1 let g = {{ x = 1; y = 2 }}"));
    check(&format!("{types} let f r = (*@ requires r.y = 1 *) r.«type:x»"));
    check(&format!("{types} let f r = (*@ requires r.y = r.x *) ()"));
}

#[test]
fn independent_errors_are_all_reported() {
    check("let a = 1 + «type:true» let b = a + 1 let c = b let d = «type:nothing»");
}

#[test]
fn overloads() {
    check("let f r = (*@ given q requires r |->{q / 2} _ ** 0 < q <= 1 *) ()");
    check("let f () = (*@ given v w requires seen v ** View.bottom <= v ** v >= join v w *) ()");
    check("let f () = (*@ given v w : view requires «type:v < w» *) ()");
    check("let f r = (*@ requires r |->{«type:3/2»} _ *) ()");
    check("let f r = (*@ requires r |->{«type:1/2 - 1/2»} _ *) ()");
    check("let f r = (*@ requires r |->{«type:1/0»} _ *) ()");
    check("let f (a : int Atomic.t) = (*@ requires «type:a» |-> _ *) ()");
    check("let f () = let get r = (*@ requires r |-> _ *) !r in (get (ref 1), get (ref true))");
}

#[test]
fn declarations() {
    check(
        "(*@ function both : int = size [ 1 ] + size [ true ]
             function rec size xs decreases xs = match xs with [] -> 0 | _ :: r -> 1 + size r
             function ( ++ ) (a : int) (b : int) : int
             lemma l n ensures n ++ 1 = both decreases n, [ n ] proof if n > 0 then l (n - 1)
             invariant lock l p = l |=> _ carries ?v ** p at v *)",
    );
    check("(*@ function f (r : int ref) : int = f r decreases «type:r» *)");
    check("(*@ predicate p (x : int) = true *) let f () = (*@ requires «type:p» *) ()");
    check("(*@ predicate p = true *) let f () = (*@ fold p; share «type:p» *) ()");
    check("(*@ invariant i = true *) let f () = (*@ open i; close i; unfold «type:i» *) ()");
    check("(*@ predicate p = true *) let f () = (*@ «type:p» *) ()");
}

#[test]
fn matches_in_annotations_are_exhaustive() {
    check("(*@ function f x = match x with true, None | false, _ -> 0 | _, Some _ -> 1 *)");
    check("(*@ function f x = «type:match x with true, None -> 0 | _, Some _ -> 1» *)");
    check("(*@ predicate p x = «type:match x with n when n > 0 -> true» *)");
    check("let f x = (*@ let «type:Some y» = x *) ()");
    check("let f (Some x) = match x with 0 -> ()");
}
