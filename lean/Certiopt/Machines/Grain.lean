import Certiopt.Base.Scale
import Certiopt.Base.Sum
/-!
# Rounding a makespan

The *grain* is the greatest common divisor of the durations. Every load is a multiple of it, and so is every makespan.
-/
namespace Certiopt.Machines

structure Grain (J : Jobs) where
  size : Rat
  positive : 0 < size
  divides : ∀ d ∈ J.durations, ∃ k : Int, d = k * size

def grain (J : Jobs) : Checked (Grain J) := do
  let scale := commonDenominator J.durations
  let divisor := J.durations.foldl (fun divisor d => Nat.gcd divisor (scaled scale d).natAbs) 0
  let size := mkRat (max 1 divisor : Nat) scale
  let ⟨h⟩ ← require (0 < size ∧ ∀ d ∈ J.durations, d = (d / size).num * size) "the durations have no common divisor"
  return { size, positive := h.1, divides := fun d member => ⟨_, h.2 d member⟩ }

variable {J : Jobs} (grain : Grain J)

private theorem sum_multiple {g : Rat} {load : List Rat} (h : ∀ d ∈ load, ∃ k : Int, d = k * g) :
    ∃ k : Int, load.sum = k * g := by
  induction load with
  | nil => exact ⟨0, by simp⟩
  | cons d rest ih =>
    obtain ⟨j, own⟩ := h d (by simp)
    obtain ⟨k, others⟩ := ih (by grind)
    exact ⟨j + k, by simp only [List.sum_cons, Rat.intCast_add]; grind⟩

theorem Grain.multiple {v : Rat} (attained : J.identicalMachines.Attains v) : ∃ k : Int, v = k * grain.size := by
  obtain ⟨loads, same, _, rfl⟩ := attained
  rcases maxOf_attained (l := loads) (f := List.sum) with zero | ⟨load, member, largest⟩
  · exact ⟨0, by simp [zero]⟩
  · exact largest ▸ sum_multiple fun d own => grain.divides d (same.subset (List.mem_flatten_of_mem member own))

/-- The least multiple of the grain from `b` on. -/
def Grain.atLeast (b : Rat) : Rat := (b / grain.size).ceil * grain.size

/-- The least multiple of the grain above `b`. -/
def Grain.above (b : Rat) : Rat := ((b / grain.size).floor + 1 : Int) * grain.size

theorem Grain.atLeast_bound {b : Rat} (h : ∀ v, J.identicalMachines.Attains v → b ≤ v) :
    J.identicalMachines.NoneBetter (grain.atLeast b) := by
  intro v attained
  obtain ⟨k, rfl⟩ := grain.multiple attained
  have : b / grain.size ≤ k := Rat.not_lt.mp fun below => by
    have := (Rat.lt_div_iff grain.positive).mp below
    have := h _ attained
    grind
  exact Rat.mul_le_mul_of_nonneg_right (Rat.intCast_le_intCast.mpr (Rat.ceil_le_iff.mpr this))
    (Rat.le_of_lt grain.positive)

theorem Grain.above_bound {b : Rat} (h : ∀ v, J.identicalMachines.Attains v → b < v) :
    J.identicalMachines.NoneBetter (grain.above b) := by
  intro v attained
  obtain ⟨k, rfl⟩ := grain.multiple attained
  have := Rat.floor_lt_iff.mpr ((Rat.div_lt_iff grain.positive).mpr (h _ attained))
  exact Rat.mul_le_mul_of_nonneg_right (Rat.intCast_le_intCast.mpr (by omega)) (Rat.le_of_lt grain.positive)

end Certiopt.Machines
