//! Whatever is done to a source, compiling it gives a program or errors with sound places.

use crate::support::{check, compiled};
use vantage_frontend::diagnostic::{Code, Severity};

const SEED: &str = r#"
type 'a t = { mutable n : int ; c : 'a Atomic.t (*@ field m : ( int , 'a ) ghost_map *) }
exception E of int * string
(*@ predicate cell r = r |-> ?x ** 0 <= x < 9
    invariant lock l ( p : prop ) = l.c |=>{ 1 / 2 } ?b carries ?v ** ( if b then p at v \/ l.m.( 0 ) |-> _ )
    function size xs decreases xs = match xs with [] -> 0 | _ :: rest -> 1 + size rest
    lemma positive xs ensures size xs >= 0 proof match xs with [] -> () | _ :: rest -> positive rest *)
let make () = (*@ given p : prop requires p ensures lock result p *)
  { n = 0 ; c = Atomic.make true (*@ field m = ghost_map true *) }
let rec run l a = (*@ requires lock l ( forall i . 0 <= i < 2 -> a.( i ) |-> _ ) raises E ( k , _ ) -> k = 1 *)
  for i = 0 to 1 do (*@ invariant l.n |-> ?n *) a.( i ) <- l.n ; (*@ l.m.( i ) := n > 0 *) done ;
  match Atomic.get l.c with true -> run l a | _ -> Printf.printf "%d é" 1 | exception E _ -> ()
let () = let r = ref 'a' in let l = (*@ with p = r |-> _ *) make () in
  try [| 1 |] |> run { l with n = 1 } (*@ assert result = () *) with Exit -> ()
"#;

const MODULES: &str = "
module type S = sig type 'a t type r = { x : int } exception E of int
  (*@ type m = A | B of r duplicable predicate p ( q : 'a t ) function f ( n : int ) : int ensures result > n
      predicate all ( phi : 'a -> prop ) xs = match xs with [] -> true | y :: ys -> phi y ** all phi ys
      lemma l ( n : int ) ensures f n > n *)
  val g : 'a t -> ( int -> int ) -> int
  (*@ n = g q h given c requires ( calls once h ?k ensures all ( fun z -> z > k ) [ result ] )
      atomic requires c |=> ?v atomic ensures p q ** n = v *) end
module F ( X : S with type 'a t = 'a list ) = struct open X let k q = g q succ let y = { x = 1 } end
module M : S with type 'a t = 'a list = struct type 'a t = 'a list type r = { x : int } exception E of int
  (*@ predicate p q = q = [] function f n = n + 1 function le a b = a <= f b predicate w c = c |->{ _ } 0 by le *)
  let g q h = (*@ open atomic ; commit 1 *) h 1 end
module _ : module type of M = M
include F ( M )
";

#[test]
fn mutated_sources_never_panic() {
    mutate(SEED);
}

#[test]
fn mutated_modules_never_panic() {
    mutate(MODULES);
}

fn mutate(seed: &str) {
    check(seed);
    let words: Vec<_> = seed.split_whitespace().collect();
    let mut state = 0x2545_f491_4f6c_dd1d_u64;
    let mut below = |bound: usize| {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state % bound as u64) as usize
    };
    for _ in 0..600 {
        let mut mutant = words.clone();
        let (place, other) = (below(words.len()), words[below(words.len())]);
        match below(4) {
            0 => drop(mutant.remove(place)),
            1 => mutant.insert(place, other),
            2 => mutant[place] = &other[..other.floor_char_boundary(below(other.len()))],
            _ => mutant[place] = other,
        }
        let text = mutant.join(" ");
        compiled(&text, |found| {
            let failed = found.diagnostics.iter().any(|each| each.severity == Severity::Error);
            assert_eq!(found.program.is_none(), failed);
            for each in found.diagnostics {
                let span = each.primary.span;
                assert!(each.code != Code::Internal && span.file.0 == 0, "{each:?}");
                assert!(text.get(span.start as usize..span.end as usize).is_some(), "{each:?}");
            }
        });
    }
}
