import Std.Data.HashMap.Basic
import Certiopt.Search.Matrix
/-!
# The search of a sparse graph

A sparse graph falls apart as vertices are removed, and the same pieces come up again and again. So this search branches
on a vertex of the greatest degree, weighs connected components one by one, and remembers them. The bounds of any parts
add up to a bound of the whole, so nothing needs to be proved about components.
-/
namespace Certiopt.Search
open Bits
variable {S : Type} [Bits S]

/-- Bytes of remembered subproblems. -/
private def memory : Nat := 256 <<< 20

/-- A subproblem that was searched at `floor`. If `bound` is above that, it is the weight of the heaviest set. -/
private structure Known (g : Matrix S) where
  set : S
  floor : Nat
  bound : Nat
  holds : g.Within set bound

/-- Subproblems by their digests. -/
private abbrev Memo (g : Matrix S) := Std.HashMap Nat (Known g)

private structure Outcome (g : Matrix S) (s : S) where
  bound : Nat
  memo : Memo g
  holds : g.Within s bound

/-- What remains of `s` without the components of `frontier`. -/
@[specialize] private def unreached (g : @& Matrix S) : (fuel : Nat) → (s frontier : S) → S
  | 0, s, _ => s
  | fuel + 1, s, frontier =>
    if isEmpty frontier then s else
    let v := first frontier
    let s := erase s v
    unreached g fuel s (inter (union frontier (g.row v)) s)

/-- Adds to `small` the components of `s` and `largest`, all but the largest. -/
@[specialize] private def smallComponents (g : @& Matrix S) : (fuel : Nat) → (s largest : S) → (small : List S) → List S
  | 0, _, _, small => small
  | fuel + 1, s, largest, small =>
    if isEmpty s then small else
    let rest := unreached g ample s (single 0 (first s))
    let part := diff s rest
    if isEmpty largest then smallComponents g fuel rest part small
    else if size part < size largest then smallComponents g fuel rest largest (part :: small)
    else smallComponents g fuel rest part (largest :: small)

/-- The last vertex that has the most neighbours in `s`. -/
@[specialize] private def busiest (g : @& Matrix S) (s : @& S) : (fuel : Nat) → (todo : S) → (best : Nat) → UInt64 → Nat
  | 0, _, best, _ => best
  | fuel + 1, todo, best, most =>
    if isEmpty todo then best else
    let v := first todo
    let degree := count (inter (g.row v) s)
    busiest g s fuel (erase todo v) (if most ≤ degree then v else best) (max most degree)

@[inline] private def recall {g : Matrix S} (memo : Memo g) (key : Nat) (s : S) (floor : Nat) :
    Option { bound // g.Within s bound } := do
  let known ← memo[key]?
  if h : isEmpty (union (diff s known.set) (diff known.set s)) ∧ (known.floor ≤ floor ∨ known.floor < known.bound) then
    have sub (v : Nat) : Has s v → Has known.set v := by have := isEmpty_iff.mp h.1 v; grind
    some ⟨max floor known.bound, known.holds.mono sub (Nat.le_max_right ..)⟩
  else none

/-- The greater of `floor` and the weight of the heaviest set in `s`. Once `s` has been taken apart, `small` holds all
of its components but one. -/
@[specialize] private def heaviest (g : @& Matrix S) :
    (fuel : Nat) → (s : S) → (small : Option (List S)) → (floor : Nat) → Memo g → Option (Outcome g s)
  | 0, _, _, _, _ => none
  | fuel + 1, s, none, floor, memo =>
    if h : isEmpty (g.branches s floor) then some ⟨floor, memo, g.within_of_no_branches h⟩
    else heaviest g fuel s (smallComponents g ample s empty []) floor memo
  | fuel + 1, s, some (part :: small), floor, memo => do
    let ⟨own, memo, one⟩ ← heaviest g fuel part (some []) 0 memo
    let ⟨others, memo, two⟩ ← heaviest g fuel (diff s part) small (floor - own) memo
    return ⟨own + others, memo, one.add two (by grind)⟩
  | fuel + 1, s, some [], floor, memo => do
    let key := (digest 0 s >>> 1).toNat
    if let some ⟨bound, holds⟩ := recall memo key s floor then return ⟨bound, memo, holds⟩
    let v := busiest g s ample s 0 0
    let ⟨rest, memo, beside⟩ ← heaviest g fuel (diff (erase s v) (g.row v)) none (floor - g.weight v) memo
    let ⟨others, memo, without⟩ ← heaviest g fuel (erase s v) none (g.weight v + rest) memo
    let bound := max (g.weight v + rest) others
    have holds : g.Within s bound :=
      .branch v (without.mono (fun _ h => h) (Nat.le_max_right ..)) beside (Nat.le_max_left ..)
        (by grind [Matrix.has_row])
    let memo := if memo.size * (128 + 8 * words S + bound.log2 / 4) < memory then memo else {}
    return ⟨bound, memo.insert key ⟨s, floor, bound, holds⟩, holds⟩

/-- The weight of a greedy set. It refutes a limit that is far off without a search for the heaviest. -/
@[specialize] private def greedy (g : @& Matrix S) : (fuel : Nat) → S → (weight : Nat) → Nat
  | 0, _, weight => weight
  | fuel + 1, s, weight =>
    if isEmpty s then weight else
    greedy g fuel (diff (erase s (first s)) (g.row (first s))) (weight + g.weight (first s))

@[inline] def searchSparse (g : Matrix S) (s : S) (limit : Nat) : Bool :=
  greedy g ample s 0 ≤ limit && (heaviest g ample s none limit {}).any (·.bound ≤ limit)

theorem searchSparse_sound {g : Matrix S} {s : S} {limit : Nat} (h : searchSparse g s limit) : g.Within s limit := by
  simp only [searchSparse, Bool.and_eq_true, Option.any_eq_true, decide_eq_true_eq] at h
  obtain ⟨_, outcome, _, le⟩ := h
  exact outcome.holds.mono (fun _ h => h) le

end Certiopt.Search
