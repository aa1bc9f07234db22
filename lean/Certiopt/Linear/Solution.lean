import Certiopt.Rules
import Certiopt.Linear.Scaled
/-!
# The solution of a linear program

The values are put on one denominator, so that each row is a sum of whole numbers and takes no gcd.
-/
namespace Certiopt.Linear
variable {L : Program}

private def readValues (n : Nat) (names : Names) (json : Json) : Checked (Vector Rat n) := do
  (← Read.entries json).foldlM (init := .replicate n 0) fun values (name, value) =>
    return values.setIfInBounds (← names.position (.str name)) (← within name (Read.rat value))

private def requireAllowed (var : Variable) (value : Rat) :
    Confirmed (var.range.Contains value ∧ (var.integer → ∃ k : Int, value = k)) := do
  let ⟨lower⟩ ← require (∀ b ∈ var.range.lower, b ≤ value) "it is below its lower bound"
  let ⟨upper⟩ ← require (∀ b ∈ var.range.upper, value ≤ b) "it is above its upper bound"
  let ⟨whole⟩ ← require (var.integer → value.den = 1) "it is not whole"
  return ⟨⟨lower, upper⟩, fun integer => ⟨value.num, Rat.ext rfl (whole integer)⟩⟩

def checkSolution (S : Scaled L) (names : Names) (json : Json) : Checked (Attained L.linear) := do
  Read.only json ["values"]
  let values ← Read.field json "values" (readValues L.size names)
  let x (j : Nat) := values[j]?.getD 0
  let ⟨allowed⟩ ← requireAll (List.range L.size) fun j =>
    within s!"the variable {j}" (requireAllowed (L.var j) (x j))
  let ⟨bottom, positive, divides⟩ ← scaleOf values.toList
  let tops := values.map (scaled bottom)
  have positive : (0 : Rat) < bottom := Rat.natCast_pos.mpr positive
  have sum (terms : List (Term L.size)) : wholeDot terms tops = dot terms x * bottom := by
    rw [← dot_pointOf, Rat.mul_comm, ← dot_mul]
    congr; funext j
    by_cases inside : j < L.size <;> simp [pointOf, tops, x, inside]
    rw [scaled_eq (divides _ (by simp)), Rat.mul_comm]
  let ⟨kept⟩ ← requireSides S.rows (fun half => wholeDot half.terms tops ≤ half.most * bottom)
    (s!"it breaks the row {·}")
  have solution : L.IsSolution x := by
    refine ⟨fun j inside => allowed j (List.mem_range.mpr inside), (S.rows_iff x).mp ?_⟩
    intro row member upper half side
    have := Rat.intCast_le_intCast.mpr (kept row member upper half side)
    rwa [sum, Rat.intCast_mul, Rat.intCast_natCast, mul_le_mul_iff positive] at this
  return ⟨L.constant + signed L.maximise (wholeDot S.objective tops / bottom / S.scale), x, solution, by
    have := S.scale_pos
    rw [sum, S.objective_eq, Rat.mul_div_cancel (by grind), Rat.mul_div_cancel (by grind)]
    grind [signed, valueOf]⟩

end Certiopt.Linear
