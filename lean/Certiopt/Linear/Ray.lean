import Certiopt.Rules
import Certiopt.Linear.Amounts
import Certiopt.Linear.Scaled
/-!
# The rule `ray`

Along a ray of the recession cone, no variable and no row moves towards a limit that it has. Its amounts are whole, so
whole steps along it lead from a solution to a solution. If each lowers the objective, no bound holds.
-/
namespace Certiopt.Linear
variable {L : Program}

/-- A change that moves towards no end of the range. -/
private abbrev Recedes (range : Range) (change : Int) : Prop :=
  (range.lower.isSome → 0 ≤ change) ∧ (range.upper.isSome → change ≤ 0)

private theorem steps_nonpos (k : Nat) {change : Int} (h : change ≤ 0) : (k : Rat) * change ≤ 0 := by
  simpa using Rat.mul_le_mul_of_nonneg_left (Rat.intCast_le_intCast.mpr h) (Rat.natCast_nonneg (a := k))

private theorem isSolution_along (S : Scaled L) {ray : Vector Int L.size} {x : Nat → Rat} (k : Nat)
    (bounds : ∀ j < L.size, Recedes (L.var j).range (ray[j]?.getD 0))
    (rows : ∀ row ∈ S.rows, ∀ upper half, row.side upper = some half → wholeDot half.terms ray ≤ 0)
    (solution : L.IsSolution x) : L.IsSolution fun j => x j + k * pointOf ray j := by
  refine ⟨fun j inside => ?_, (S.rows_iff fun j => x j + k * pointOf ray j).mp fun row member upper half side => ?_⟩
  · obtain ⟨⟨lower, upper⟩, whole⟩ := solution.1 j inside
    obtain ⟨up, down⟩ := bounds j inside
    simp only [pointOf]
    refine ⟨⟨fun b side => ?_, fun b side => ?_⟩, fun integer => ?_⟩
    · have := Rat.mul_nonneg (Rat.natCast_nonneg (a := k)) (Rat.intCast_nonneg.mpr (up (by simp [side])))
      have := lower b side
      grind
    · have := steps_nonpos k (down (by simp [side]))
      have := upper b side
      grind
    · obtain ⟨start, same⟩ := whole integer
      exact ⟨start + k * ray[j]?.getD 0, by simp [same, Rat.intCast_natCast]⟩
  · have before := (S.rows_iff x).mpr solution.2 row member upper half side
    have := steps_nonpos k (rows row member upper half side)
    simp only [Halfspace.Contains, dot_add, dot_mul, dot_pointOf] at before ⊢
    grind

private theorem exists_steps (gap : Rat) {change : Int} (gains : change < 0) : ∃ k : Nat, gap + k * change < 0 := by
  let k := (gap.floor + 1).toNat
  have far : gap.floor + 1 + k * change ≤ 0 := by
    have := Int.mul_le_mul_of_nonneg_left (show change ≤ -1 by omega) (Int.natCast_nonneg k)
    omega
  have far := Rat.intCast_le_intCast.mpr far
  have := Rat.lt_floor_add_one gap
  rw [Rat.intCast_add, Rat.intCast_mul, Rat.intCast_natCast] at far
  exact ⟨k, by grind⟩

def checkRay (S : Scaled L) (json : Json) : Checked (Fact L.linear) := do
  Read.only json ["direction"]
  let direction ← Read.field json "direction" (readAmounts L.size)
  let ray := direction.foldl (fun ray (j, amount) => ray.set j amount) (Vector.replicate L.size (0 : Int))
  let ⟨bounds⟩ ← requireAll (List.range L.size) fun j =>
    require (Recedes (L.var j).range (ray[j]?.getD 0)) s!"its ray breaks a bound of the variable {j}"
  let ⟨rows⟩ ← requireSides S.rows (wholeDot ·.terms ray ≤ 0) (s!"its ray breaks the row {·}")
  let ⟨gains⟩ ← require (wholeDot S.objective ray < 0) "its ray does not improve the objective"
  return .ray fun ⟨_, x, solution, _⟩ bound holds => by
    obtain ⟨k, beyond⟩ := exists_steps (dot S.objective x - S.level bound) gains
    have along := isSolution_along S k (by simpa only [List.mem_range] using bounds) rows solution
    have := S.noneBetter_iff.mp holds _ along
    rw [dot_add, dot_mul, dot_pointOf] at this
    grind

end Certiopt.Linear
