import Certiopt.Base.Scale
import Certiopt.Base.Total
/-!
# Whole weights of sets of vertices

The rules count in *units*: the weights of the graph times their least common denominator. This file has limits on
such weights over sets, and the way back from a limit in units to a bound on the weights of the graph.
-/
namespace Certiopt.Sets
variable {set : List Nat}

/-- Applies `change` to the entries of the members. -/
@[inline] def update (change : Nat → Nat) (members : List Nat) (weights : Array Nat) : Array Nat :=
  members.foldl (·.modify · change) weights

theorem getD_update {change : Nat → Nat} {weights : Array Nat} {v : Nat} (distinct : set.Nodup) :
    (update change set weights).getD v 0 =
      if v ∈ set ∧ v < weights.size then change (weights.getD v 0) else weights.getD v 0 := by
  unfold update
  induction set generalizing weights with
  | nil => simp
  | cons u set ih =>
    obtain ⟨fresh, distinct⟩ := List.nodup_cons.mp distinct
    rw [List.foldl_cons, ih distinct]
    clear ih
    by_cases inside : v < weights.size <;> simp [inside, Array.getElem_modify]
    grind

/-- No set of this kind weighs more than `limit`. -/
def Within (Kind : List Nat → Prop) (weights : Array Nat) (limit : Nat) : Prop :=
  ∀ set, Kind set → total set (weights.getD · 0) ≤ limit

/-- The weights of a graph, in units of one over `scale`. -/
structure Weights (G : Graph) where
  scale : Nat
  units : Array Nat
  scale_pos : 0 < scale
  units_eq : ∀ v < G.size, (units.getD v 0 : Rat) = G.weight v * scale

namespace Weights
variable {G : Graph}

def build (G : Graph) : Checked (Weights G) := do
  let weights := (List.range G.size).map G.weight
  let ⟨signs⟩ ← requireAll weights fun x => require (0 ≤ x.num) "a weight is negative"
  let scale := commonDenominator weights
  return {
    scale, scale_pos := commonDenominator_pos _
    units := .ofFn fun v : Fin G.size => (scaled scale (G.weight v)).toNat
    units_eq := fun v inside => by
      have member : G.weight v ∈ weights := List.mem_map_of_mem (List.mem_range.mpr inside)
      have sign : 0 ≤ scaled scale (G.weight v) := Int.mul_nonneg (signs _ member) (Int.natCast_nonneg _)
      rw [← scaled_eq (den_dvd_commonDenominator member), ← Int.toNat_of_nonneg sign, Rat.intCast_natCast]
      simp [inside] }

/-- The weight that so many units stand for. -/
def value (W : Weights G) (units : Nat) : Rat := units / W.scale

theorem value_le_value (W : Weights G) {a b : Nat} (h : a ≤ b) : W.value a ≤ W.value b := by
  rw [value, value, Rat.div_def, Rat.div_def]
  exact Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.mpr h)
    (Rat.le_of_lt (Rat.inv_pos.mpr (Rat.natCast_pos.mpr W.scale_pos)))

def weightOf (W : Weights G) (set : List Nat) : Rat := W.value (total set (W.units.getD · 0))

theorem weightOf_eq (W : Weights G) (h : G.IsSet set) : W.weightOf set = sumOf set G.weight := by
  rw [weightOf, value, natCast_total, sumOf_congr fun v member => W.units_eq v (h.2 v member), sumOf_mul_right]
  exact Rat.mul_div_cancel (Rat.ne_of_gt (Rat.natCast_pos.mpr W.scale_pos))

end Weights

/-- A number that no set of this kind outweighs. -/
abbrev Bound (G : Graph) (Kind : List Nat → Prop) := { b : Rat // ∀ set, Kind set → sumOf set G.weight ≤ b }

/-- A limit in units as a bound. -/
def Weights.bound {G : Graph} {Kind : List Nat → Prop} (W : Weights G) (isSet : ∀ {set}, Kind set → G.IsSet set)
    (limit : Nat) (h : Within Kind W.units limit) : Bound G Kind :=
  ⟨W.value limit, fun set kind => W.weightOf_eq (isSet kind) ▸ W.value_le_value (h set kind)⟩

/-- The units of all vertices. -/
def allUnits (G : Graph) (weights : Array Nat) : Nat := total (List.range G.size) (weights.getD · 0)

theorem within_allUnits {G : Graph} {Kind : List Nat → Prop} (isSet : ∀ {set}, Kind set → G.IsSet set)
    (weights : Array Nat) : Within Kind weights (allUnits G weights) :=
  fun _ kind => total_le_of_subset (isSet kind).1 fun v member => List.mem_range.mpr ((isSet kind).2 v member)

end Certiopt.Sets
