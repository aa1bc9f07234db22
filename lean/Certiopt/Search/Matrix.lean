import Certiopt.Search.Sparing
/-!
# A graph in the form in which it is searched

The conflicts are the rows of an adjacency matrix. Weights may have any number of digits, so the bounds use them
rounded up to multiples of a unit. The vertices that a search takes are weighed exactly, so that rounding costs only
time, even where many sets weigh exactly the limit.
-/
namespace Certiopt.Search
open Bits

structure Weights where
  exact : Array Nat
  unit : Nat
  rough : Array Nat
  isUniform : Bool
  rounded : ∀ v, exact.getD v 0 ≤ rough.getD v 0 * unit
  uniform : isUniform → ∀ v, rough.getD v 0 ≤ 1

/-- The bits of the limit that the rough weights keep. -/
private def roughBits : Nat := 44

private def Weights.inUnits (exact : Array Nat) (unit : Nat) (positive : 0 < unit) : Weights :=
  let rough := if unit = 1 then exact else exact.map fun w => (w + unit - 1) / unit
  { exact, unit, rough
    isUniform := rough.all (· ≤ 1)
    rounded v := by
      have (w : Nat) : w ≤ (w + unit - 1) / unit * unit := by
        have := Nat.lt_div_mul_add (a := w + unit - 1) positive
        omega
      by_cases h : v < exact.size <;> by_cases one : unit = 1 <;> simp [rough, h, one, this]
    uniform all v := by by_cases h : v < rough.size <;> simp_all }

/-- The unit is the common weight, if there is one. -/
def Weights.of (exact : Array Nat) (limit : Nat) : Weights :=
  let sample := exact.getD 0 0
  let unit := if exact.all (· == sample) then sample else 1 <<< (limit.log2 - roughBits)
  .inUnits exact (max unit 1) (by omega)

@[simp] theorem Weights.exact_of {exact : Array Nat} {limit : Nat} : (Weights.of exact limit).exact = exact := rfl

structure Matrix (S : Type) where
  rows : Array S
  weights : Weights

namespace Matrix
variable {S : Type} [Bits S] (g : Matrix S)

@[inline] def weight (v : Nat) : Nat := g.weights.exact.getD v 0

@[inline] def row (v : Nat) : S := g.rows.getD v empty

theorem has_row {u v : Nat} : Has (g.row u) v ↔ Joins g.rows u v := by
  by_cases h : u < g.rows.size <;> simp [row, Joins, h]

/-- No independent subset of `s` weighs more than `limit`. -/
abbrev Within (s : S) (limit : Nat) : Prop := Bounded (Joins g.rows) g.weight (Has s) limit

/-- Some vertices, one of which is in each independent subset of `s` that is heavier than `limit`. -/
@[specialize] def branches (s : S) (limit : Nat) : S :=
  let budget := limit / g.weights.unit
  if g.weights.isUniform then beyondClasses g.rows s budget else beyondCover g.rows g.weights.rough s budget

theorem branches_sound (s : S) (limit : Nat) : g.Within (diff s (g.branches s limit)) limit := by
  refine Bounded.ofRounded ?_ g.weights.rounded
  simp only [branches]
  split
  next h =>
    exact fun set free inside =>
      Nat.le_trans (total_le_total fun v _ => g.weights.uniform h v) (beyondClasses_sound _ _ _ set free inside)
  next => exact beyondCover_sound _ _ _ _

theorem within_of_no_branches {s : S} {limit : Nat} (h : isEmpty (g.branches s limit)) : g.Within s limit :=
  (g.branches_sound s limit).mono (by simp +contextual [isEmpty_iff.mp h]) (Nat.le_refl _)

end Matrix
end Certiopt.Search
