import Certiopt.Periodic.Better
/-!
# The Lagrangian bound

The frequencies `1 / p` of the leaves sum to at most 1. Relax that with the multiplier `unit`: an item of weight `w`
then costs `w * p + unit / p` at the period `p`, and the items of a tree that beats the bound cost at most a budget. For
AVE the weight is the key on a coarser scale. For MAX it is 0, and only the limit on each period counts.
-/
namespace Certiopt.Periodic
open List

/-- The weight of a key, which for AVE is scaled by `up / down`. -/
@[inline] def Measure.weight (m : Measure) (up down key : Nat) : Nat :=
  match m with
  | max => 0
  | ave => key * up / down

@[inline] def lagrangian (unit weight period : Nat) : Nat := weight * period + unit / period

variable {g : Goal} {keys : List Nat} {leaves : List Leaf} {splits : List Split} {unit w p q : Nat}

theorem Goal.Met.weighted (M : g.Met keys leaves splits) (up down : Nat) :
    total leaves (fun leaf => g.measure.weight up down leaf.1 * leaf.2) ≤ g.measure.weight up down g.allowed := by
  have value := M.value
  cases measure : g.measure <;> simp only [Measure.weight]
  · simp
  rcases Nat.eq_zero_or_pos down with rfl | positive
  · simp
  rw [measure, Measure.value_ave] at value
  rw [Nat.le_div_iff_mul_le positive]
  refine Nat.le_trans ?_ (Nat.mul_le_mul_right up value)
  rw [← total_mul, ← total_mul]
  refine total_le_total fun leaf _ => ?_
  rw [Nat.mul_right_comm, Nat.mul_right_comm leaf.1]
  exact Nat.mul_le_mul_right _ (Nat.div_mul_le_self ..)

theorem Goal.Met.lagrangian (M : g.Met keys leaves splits) (unit up down : Nat) :
    total leaves (fun leaf => lagrangian unit (g.measure.weight up down leaf.1) leaf.2) ≤
      g.measure.weight up down g.allowed + unit := by
  simp only [Periodic.lagrangian, total_add]
  exact Nat.add_le_add (M.weighted up down) (by simpa using M.tree.kraft unit)

/-- Any lower bounds on the costs of the items fit the budget. -/
theorem Goal.Met.costs (M : g.Met keys leaves splits) (unit up down : Nat) {cost : Nat → Nat}
    (low : ∀ leaf ∈ leaves, cost leaf.1 ≤ Periodic.lagrangian unit (g.measure.weight up down leaf.1) leaf.2) :
    total keys cost ≤ g.measure.weight up down g.allowed + unit := by
  rw [← total_perm M.keys, total_map]
  exact Nat.le_trans (total_le_total low) (M.lagrangian ..)

private theorem lagrangian_le (hp : 0 < p) (hq : 0 < q) (h : (w * q * q + unit) * p ≤ (w * p * p + unit) * q) :
    lagrangian unit w q ≤ lagrangian unit w p := by
  have floor {r : Nat} (positive : 0 < r) : lagrangian unit w r = (w * r * r + unit) / r := by
    rw [lagrangian, Nat.mul_comm _ r, Nat.mul_comm (r * w) r, Nat.mul_add_div positive]
  rw [floor hp, floor hq, ← Nat.mul_div_mul_right _ q hp, ← Nat.mul_div_mul_right _ p hq, Nat.mul_comm q p]
  exact Nat.div_le_div_right h

/-- The cost rises from the period `√(unit / w)` on. -/
theorem lagrangian_rises (positive : 0 < q) (order : q ≤ p) (late : unit ≤ w * q * q) :
    lagrangian unit w q ≤ lagrangian unit w p := by
  have := Nat.mul_le_mul_right (p - q) (Nat.le_trans late (Nat.mul_le_mul_left _ order))
  obtain ⟨d, rfl⟩ := Nat.exists_eq_add_of_le order
  rw [Nat.add_sub_cancel_left] at this
  exact lagrangian_le (by omega) positive (by grind)

/-- It falls up to there. -/
theorem lagrangian_falls (positive : 0 < p) (order : p ≤ q) (early : w * q * q ≤ unit) :
    lagrangian unit w q ≤ lagrangian unit w p := by
  have := Nat.mul_le_mul_right (q - p) (Nat.le_trans (Nat.mul_le_mul_left _ order) early)
  obtain ⟨d, rfl⟩ := Nat.exists_eq_add_of_le order
  rw [Nat.add_sub_cancel_left] at this
  exact lagrangian_le positive (by omega) (by grind)

/-- The inequality of the arithmetic and geometric means. -/
theorem le_lagrangian {root : Nat} (positive : 0 < p) (h : root * root ≤ w * unit) :
    2 * root ≤ lagrangian unit w p := by
  have means (a b : Nat) : 4 * (a * b) ≤ (a + b) * (a + b) := by
    rcases Nat.le_total a b with h | h <;> obtain ⟨d, rfl⟩ := Nat.exists_eq_add_of_le h <;> grind
  have : 2 * root * p ≤ w * p * p + unit := Nat.mul_self_le_mul_self_iff.mp <|
    Nat.le_trans (by have := Nat.mul_le_mul_left (4 * p * p) h; grind) (means ..)
  have := (Nat.le_div_iff_mul_le positive).mpr this
  rwa [Nat.mul_comm _ p, Nat.mul_add_div positive] at this

/-- A leaf that keeps to the bound has at least the frequency of its longest period. -/
theorem frequency_le {key allowed : Nat} (positive : 0 < p) (fits : key * p ≤ allowed) :
    unit / (allowed / key) ≤ unit / p := by
  rcases Nat.eq_zero_or_pos key with rfl | real
  · simp
  · exact Nat.div_le_div_left ((Nat.le_div_iff_mul_le real).mpr (Nat.mul_comm .. ▸ fits)) positive

end Certiopt.Periodic
