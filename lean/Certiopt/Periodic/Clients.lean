import Certiopt.Base.Scale
import Certiopt.Base.Sum
import Certiopt.Periodic.Better
/-!
# From the specification to whole numbers

The weights are scaled to whole numbers. A client's key is its weight for MAX and the square of that for AVE, and all
values have the key of the sum of the weights as their denominator. A schedule of the specification may have idle leaves
and any degrees, but a tree of prime degrees without idle leaves does as well.
-/
namespace Certiopt.Periodic
open List

def Measure.key : Measure → Nat → Nat
  | max, weight => weight
  | ave, weight => weight * weight

def Measure.problem (S : Shares) : Measure → Problem
  | max => S.treeMax
  | ave => S.treeAve

theorem Measure.key_pos (m : Measure) {weight : Nat} (h : 0 < weight) : 0 < m.key weight := by
  cases m <;> simp [key, h]

private theorem joinAll_filter (m : Measure) (keys : List Nat) : m.joinAll (keys.filter (0 < ·)) = m.joinAll keys := by
  induction keys with
  | nil => rfl
  | cons key keys ih => cases key <;> simp [ih]

/-- An idle leaf is one with the key 0. -/
private theorem better_of_leafPeriods {g : Goal} {periods : List Nat} (tree : LeafPeriods periods) :
    ∀ leaves : List Leaf, leaves.map (·.2) = periods → g.measure.value leaves ≤ g.allowed →
      (leaves.map (·.1)).filter (0 < ·) ≠ [] → g.Better ((leaves.map (·.1)).filter (0 < ·)) := by
  induction tree with
  | root =>
    intro leaves images value used
    obtain ⟨⟨key, _⟩, rfl, rfl⟩ := map_eq_singleton_iff.mp images
    have : 0 < key := by simpa [Nat.pos_iff_ne_zero] using used
    exact ⟨[(key, 1)], [], ⟨by simp [this], ⟨by simp, by simp⟩, value⟩, by simp⟩
  | reorder _ perm ih =>
    intro leaves images value used
    obtain ⟨others, same, images⟩ := exists_perm_map (images ▸ perm.symm)
    have keys := (same.map (·.1)).filter (0 < ·)
    exact (ih others images (Measure.value_perm same ▸ value) fun h => used (h ▸ keys).eq_nil).perm keys.symm
  | @split p _ k positive _ ih =>
    intro leaves images value used
    obtain ⟨group, rest, rfl, siblings, rfl⟩ := map_eq_append_iff.mp images
    rw [eq_replicate_iff, length_map, forall_mem_map] at siblings
    rw [Measure.value_append, Measure.value_siblings siblings.2, ← joinAll_filter] at value
    rw [map_append, filter_append] at used ⊢
    have few : ((group.map (·.1)).filter (0 < ·)).length ≤ k :=
      Nat.le_trans (length_filter_le ..) (by simp [siblings.1])
    have real : ∀ key ∈ (group.map (·.1)).filter (0 < ·), 0 < key := fun _ h => by simpa using (mem_filter.mp h).2
    generalize (group.map (·.1)).filter (0 < ·) = keys at *
    have B := ih ((k * g.measure.joinAll keys, p) :: rest) rfl (by simpa [Nat.mul_assoc, Nat.mul_left_comm] using value)
    cases keys with
    | nil => simp only [Measure.joinAll_nil, Nat.mul_zero, map_cons] at B; exact B used
    | cons key keys =>
      have : 0 < g.measure.joinAll (key :: keys) :=
        Nat.lt_of_lt_of_le (by simpa using real key mem_cons_self)
          (Measure.join_le_join (Nat.le_refl key) (Nat.zero_le _))
      rw [map_cons, filter_cons_of_pos (by exact decide_eq_true (Nat.mul_pos positive this))] at B
      exact (B (by simp)).expand (by simp) (Nat.mul_le_mul_right _ few)

structure Clients (S : Shares) where
  weights : List Nat
  sum : Nat
  sum_eq : sum = total weights id
  sum_pos : 0 < sum
  positive : ∀ weight ∈ weights, 0 < weight
  shares : S.shares = weights.map fun weight : Nat => (weight : Rat) / sum

def Clients.of (S : Shares) : Checked (Clients S) := do
  let scale := commonDenominator S.weights
  let weights := S.weights.map fun x => (scaled scale x).toNat
  let ⟨positive⟩ ← require (∀ weight ∈ weights, 0 < weight) "a weight is not positive"
  let sum := total weights id
  let ⟨sum_pos⟩ ← require (0 < sum) "there is no client"
  return { weights, sum, sum_eq := rfl, sum_pos, positive, shares := by
            have exact (x) (h : x ∈ S.weights) : ((scaled scale x).toNat : Rat) = x * scale := by
              have := positive _ (mem_map_of_mem h)
              rw [← scaled_eq (den_dvd_commonDenominator h), ← Rat.intCast_natCast, Int.toNat_of_nonneg (by omega)]
            have whole : (sum : Rat) = S.weights.sum * scale := by
              rw [natCast_total]; simp only [id]; rw [sumOf_map, sumOf_congr exact, sumOf_mul_right, sum_eq_sumOf]; rfl
            have nonzero : (sum : Rat) ≠ 0 := by simp; omega
            rw [Shares.shares, map_map]
            refine map_congr_left fun x h => ?_
            rw [Function.comp, exact x h]
            rw [whole] at nonzero ⊢
            generalize (scale : Rat) = factor at nonzero
            generalize S.weights.sum = all at nonzero
            have : factor ≠ 0 := by grind
            have : all ≠ 0 := by grind
            grind }

namespace Clients
variable {S : Shares} (C : Clients S) (m : Measure)

def keys : List Nat := C.weights.map m.key

def denominator : Nat := m.key C.sum

/-- What it takes to have a value below `bound`. -/
def goal (bound : Rat) : Goal := ⟨m, ((bound * C.denominator m).ceil - 1).toNat⟩

theorem length_eq : C.weights.length = S.weights.length := by
  simpa [Shares.shares] using (congrArg length C.shares).symm

theorem attains_iff {v : Rat} : (m.problem S).Attains v ↔
    ∃ periods, S.IsSchedule periods ∧ v = m.value ((C.keys m).zip periods) / C.denominator m := by
  have positive : (0 : Rat) < C.sum := Rat.natCast_pos.mpr C.sum_pos
  cases m
  all_goals
    simp only [Measure.problem, Shares.treeMax, Shares.treeAve, C.shares, keys, denominator, zip_map_left]
    refine exists_congr fun periods => and_congr_right fun _ => Iff.of_eq (congrArg (v = ·) ?_)
    generalize C.weights.zip periods = leaves
    induction leaves
    case nil => simp [Rat.div_def]
    rename_i leaf leaves ih
  · rw [map_cons, maxOf_cons, ih, map_cons, Measure.value_cons]
    generalize Measure.max.value _ = rest
    have inverse := Rat.inv_pos.mpr positive
    have mono {a b : Nat} (h : a ≤ b) :=
      Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.mpr h) (Rat.le_of_lt inverse)
    have := @mono (leaf.1 * leaf.2) rest
    have := @mono rest (leaf.1 * leaf.2)
    simp only [Measure.join, Measure.key, Prod.map, id, Rat.div_def] at *
    have := Nat.le_total (leaf.1 * leaf.2) rest
    by_cases order : leaf.1 * leaf.2 ≤ rest <;> simp only [order, if_true, if_false, Rat.natCast_mul] at * <;> grind
  · rw [map_cons, sumOf_cons, ih, map_cons, Measure.value_cons]
    generalize Measure.ave.value _ = rest
    simp only [Measure.join, Measure.key, Prod.map, id, Rat.natCast_mul, Rat.natCast_add]
    grind

theorem noneBetter {bound : Rat} (none : ¬ (C.goal m bound).Better (C.keys m)) : (m.problem S).NoneBetter bound := by
  intro v attained
  obtain ⟨periods, ⟨lengths, idle, tree⟩, rfl⟩ := (C.attains_iff m).mp attained
  rw [show (m.problem S).maximise = false by cases m <;> rfl]
  refine Rat.not_lt.mp fun below => none ?_
  have lengths : (C.keys m).length = periods.length := by simp [keys, C.length_eq, lengths]
  have real : (((C.keys m).zip periods ++ idle.map (0, ·)).map Prod.fst).filter (0 < ·) = C.keys m := by
    rw [map_append, map_fst_zip (by omega), filter_append, filter_eq_self.mpr, filter_eq_nil_iff.mpr, append_nil]
    · simp
    · simpa [keys] using fun weight h => m.key_pos (C.positive weight h)
  refine real ▸ better_of_leafPeriods tree _ ?_ ?_ (real.symm ▸ ?_)
  · rw [map_append, map_snd_zip (by omega)]
    simp [Function.comp_def]
  · have nothing : m.value (idle.map (0, ·)) = 0 := by clear tree real; induction idle <;> simp [*]
    have positive : (0 : Rat) < C.denominator m := Rat.natCast_pos.mpr (m.key_pos C.sum_pos)
    rw [Rat.div_lt_iff positive, ← Rat.intCast_natCast, ← Rat.lt_ceil_iff] at below
    simp only [goal, Measure.value_append, nothing, Measure.join_zero]
    omega
  · have := C.sum_eq ▸ C.sum_pos
    intro empty
    simp [map_eq_nil_iff.mp empty] at this

end Clients
end Certiopt.Periodic
