import Certiopt.Periodic.Lagrangian
/-!
# The costs of items where only some periods are allowed

An item's cost is the least that it has in the Lagrangian bound at any allowed period. That is at one of the two allowed
periods next to the best of all: the item's longest period for MAX, and `√(unit / weight)` for AVE. The fewer periods
are allowed, the sharper is the bound.
-/
namespace Certiopt.Periodic.Merges
open List

/-- Which periods the nodes may have. Those beyond the end are all allowed. -/
abbrev Periods := Array Bool

abbrev Periods.Allows (periods : Periods) (p : Nat) : Prop := periods.getD p true

/-- The last allowed period up to `r`, or 0. -/
private def Periods.below (periods : Periods) : Nat → Nat
  | 0 => 0
  | r + 1 => if periods.Allows (r + 1) then r + 1 else below periods r

/-- The first allowed period from `r` on. -/
private def Periods.above (periods : Periods) (r : Nat) : Nat :=
  if periods.Allows r then r else above periods (r + 1)
termination_by periods.size - r
decreasing_by grind

private theorem Periods.below_spec (periods : Periods) (r : Nat) :
    periods.below r ≤ r ∧ ∀ p, periods.Allows p → p ≤ r → p ≤ periods.below r := by
  fun_induction Periods.below <;> grind

private theorem Periods.above_spec (periods : Periods) (r : Nat) :
    r ≤ periods.above r ∧ ∀ p, periods.Allows p → r ≤ p → periods.above r ≤ p := by
  fun_induction Periods.above <;> grind

structure Costs where
  goal : Goal
  periods : Periods
  /-- The scale of the weights, and the multiplier. Any values are sound. -/
  (up down unit : Nat)
  budget : Nat
  (below above : Array Nat)
  budget_eq : budget = goal.measure.weight up down goal.allowed + unit
  below_spec : ∀ r, below.getD r r ≤ r ∧ ∀ p, periods.Allows p → p ≤ r → p ≤ below.getD r r
  above_spec : ∀ r, r ≤ above.getD r r ∧ ∀ p, periods.Allows p → r ≤ p → above.getD r r ≤ p

/-- The bits of the multiplier. Sums of costs then stay in machine words. -/
private def precision : Nat := 40

/-- For AVE, a multiplier near the bound is sharp. -/
def Costs.of (goal : Goal) (periods : Periods) : Costs :=
  let up := 2 ^ (precision - goal.allowed.log2)
  let down := 2 ^ (goal.allowed.log2 - precision)
  let unit := goal.allowed * up / down + 1
  { goal, periods, up, down, unit, budget := goal.measure.weight up down goal.allowed + unit, budget_eq := rfl
    below := (Array.range periods.size).map periods.below
    above := (Array.range periods.size).map periods.above
    below_spec := fun r => by
      by_cases h : r < periods.size
      · simpa [h] using periods.below_spec r
      · simp [h]
    above_spec := fun r => by
      by_cases h : r < periods.size
      · simpa [h] using periods.above_spec r
      · simp [h] }

namespace Costs
variable (c : Costs)

@[inline] private def ofWeight (weight : Nat) : Nat :=
  let best := (c.unit.toUInt64.toFloat / weight.toUInt64.toFloat).sqrt.toUInt32.toNat
  let short := c.below.getD best best
  let long := c.above.getD (best + 1) (best + 1)
  if 0 < weight ∧ weight * short * short ≤ c.unit ∧ c.unit ≤ weight * long * long then
    if short = 0 then lagrangian c.unit weight long
    else min (lagrangian c.unit weight short) (lagrangian c.unit weight long)
  else 0

private theorem ofWeight_le {weight p : Nat} (positive : 0 < p) (allowed : c.periods.Allows p) :
    c.ofWeight weight ≤ lagrangian c.unit weight p := by
  unfold ofWeight
  extract_lets best short long
  split
  next h =>
    by_cases early : p ≤ best
    · have order : p ≤ short := (c.below_spec best).2 p allowed early
      have := lagrangian_falls positive order h.2.1
      split <;> omega
    · have above := c.above_spec (best + 1)
      have := lagrangian_rises (q := long) (Nat.zero_lt_of_lt above.1) (above.2 p allowed (by omega)) h.2.2
      split <;> omega
  next => omega

def cost (key : Nat) : Nat :=
  if c.goal.allowed < key then c.budget + 1
  else match c.goal.measure with
    | .max => let longest := c.goal.allowed / key; c.unit / c.below.getD longest longest
    | .ave => c.ofWeight (Measure.ave.weight c.up c.down key)

/-- Items with these keys have a tree of allowed periods that beats the bound. -/
abbrev Better (keys : List Nat) : Prop := c.goal.Better keys c.periods.Allows

theorem total_le_total {keys : List Nat} (B : c.Better keys) : total keys c.cost ≤ c.budget := by
  obtain ⟨leaves, splits, M, within⟩ := B
  refine c.budget_eq ▸ M.costs _ _ _ fun leaf h => ?_
  have allowed := within leaf.2 (mem_append_left _ (mem_map_of_mem h))
  obtain ⟨positive, fits⟩ := M.fits h
  rw [cost, if_neg (Nat.not_lt.mpr (Nat.le_trans (Nat.le_mul_of_pos_right _ positive) fits))]
  split <;> rename_i measure <;> rw [measure]
  · have below := c.below_spec (c.goal.allowed / leaf.1)
    refine Nat.le_add_left_of_le ?_
    rcases Nat.eq_zero_or_pos leaf.1 with zero | real
    · simp only [zero, Nat.div_zero, Nat.le_zero.mp (c.below_spec 0).1, Nat.zero_le]
    · exact Nat.div_le_div_left (below.2 _ allowed ((Nat.le_div_iff_mul_le real).mpr (Nat.mul_comm .. ▸ fits))) positive
  · exact c.ofWeight_le positive allowed

end Costs
end Certiopt.Periodic.Merges
