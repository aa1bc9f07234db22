import Certiopt.Periodic.Better
/-!
# Bounds on the numbers of splits

The numbers of splits fix the leaves of a tree. So once the splits that are certain add up to all the leaves, one tree
is left, and its value is computed exactly.
-/
namespace Certiopt.Periodic.Splits
open List

/-- How many nodes of a period have a degree. -/
structure Bounds where
  (period degree least most : Nat)

@[inline] def Bounds.split (b : Bounds) : Split := (b.period, b.degree)

/-- The splits of a tree keep to the bounds, and it has no others. -/
structure Bounded (bounds : List Bounds) (splits : List Split) : Prop where
  distinct : bounds.Pairwise (·.split ≠ ·.split)
  listed : ∀ s ∈ splits, ∃ b ∈ bounds, b.split = s
  counts : ∀ b ∈ bounds, b.least ≤ splits.count b.split ∧ splits.count b.split ≤ b.most

def firstBounds (longest leaves : Nat) : List Bounds :=
  let primes := (range (leaves + 1)).filter (Prime ·)
  (range' 1 longest).flatMap fun q =>
    (primes.filter (· * q ≤ longest)).map fun k => ⟨q, k, 0, min q ((leaves - 1) / (k - 1))⟩

def certain (bounds : List Bounds) : List Split := bounds.flatMap fun b => replicate b.least b.split

/-- How many leaves the splits that are certain add to the root. -/
def certainLeaves (bounds : List Bounds) : Nat := total bounds fun b => b.least * (b.degree - 1)

/-- Whether items with these rising keys beat the bound in a tree with just these splits. -/
def beats (g : Goal) (keys : List Nat) (splits : List Split) : Bool :=
  let periods := ((splits.map (·.1)).foldl .erase (1 :: children splits)).mergeSort.reverse
  keys.length = periods.length ∧ g.measure.value (keys.zip periods) ≤ g.allowed

variable {bounds : List Bounds} {splits : List Split} {g : Goal} {keys : List Nat} {leaves : List Leaf}

theorem bounded_firstBounds {periods : List Nat} {longest most : Nat} (T : Tree periods splits)
    (short : ∀ p ∈ periods, p ≤ longest) (few : periods.length ≤ most) : Bounded (firstBounds longest most) splits := by
  have added (s : Split) : splits.count s * (s.2 - 1) ≤ most - 1 := by
    have := count_mul_le_total splits s (·.2 - 1)
    have := T.length
    grind
  refine ⟨pairwise_flatMap.mpr ⟨fun q _ => ?_, ?_⟩, fun s h => ?_, fun b h => ?_⟩
  · exact pairwise_map.mpr (((nodup_range.filter _).filter _).imp (by simp [Bounds.split]))
  · exact (nodup_range' ..).imp (by grind [Bounds.split])
  · obtain ⟨q, k, _, _, alike, same, -, deepest, -⟩ := T.deepest (ne_nil_of_mem h)
    have two : 2 ≤ k := (T.proper _ (alike.mem_iff.mpr mem_cons_self)).2.1
    have := short (k * q) (same.mem_iff.mpr (by simp; omega))
    have := deepest s h
    have := T.deeper h
    obtain ⟨positive, prime⟩ := T.proper s h
    have := prime.1
    have := Nat.le_trans (Nat.le_mul_of_pos_left _ (count_pos_iff.mpr h)) (added s)
    exact ⟨_, mem_flatMap.mpr ⟨s.1, by simp; omega, mem_map_of_mem (a := s.2) (by simp [prime]; omega)⟩, rfl⟩
  · obtain ⟨q, -, h⟩ := mem_flatMap.mp h
    obtain ⟨k, degree, rfl⟩ := mem_map.mp h
    simp only [mem_filter, decide_eq_true_eq] at degree
    have two : 2 ≤ k := degree.1.2.1
    exact ⟨Nat.zero_le _, Nat.le_min.mpr ⟨T.count_le_period, (Nat.le_div_iff_mul_le (by omega)).mpr (added (q, k))⟩⟩

namespace Bounded

private theorem perm (B : Bounded bounds splits) :
    splits.Perm (bounds.flatMap fun b => replicate (splits.count b.split) b.split) := by
  refine perm_iff_count.mpr fun s => ?_
  have (distinct : bounds.Pairwise (·.split ≠ ·.split)) :
      (bounds.flatMap fun b => replicate (splits.count b.split) b.split).count s =
        if ∃ b ∈ bounds, b.split = s then splits.count s else 0 := by
    clear B
    induction distinct with
    | nil => simp
    | @cons b rest new _ ih =>
      rw [flatMap_cons, count_append, ih, count_replicate]
      by_cases same : b.split = s
      · have : ¬ ∃ other ∈ rest, other.split = s := by grind
        simp [same, this]
      · simp [same]
  rw [this B.distinct]
  split
  · rfl
  next none => exact count_eq_zero.mpr fun h => none (B.listed s h)

theorem total_eq (B : Bounded bounds splits) (f : Split → Nat) :
    total splits f = total bounds fun b => splits.count b.split * f b.split := by
  simp [total_perm B.perm, total_flatMap]

/-- A tree has at least the leaves that are certain. If it has no more, it has just the splits that are certain. -/
theorem exact (B : Bounded bounds splits) (M : g.Met keys leaves splits) (rising : keys.Pairwise (· ≤ ·)) :
    certainLeaves bounds + 1 < keys.length ∨
      certainLeaves bounds + 1 = keys.length ∧ beats g keys (certain bounds) := by
  obtain ⟨others, perm⟩ : ∃ others, splits.Perm (certain bounds ++ others) := by
    have (counts : ∀ b ∈ bounds, b.least ≤ splits.count b.split) :
        (certain bounds).Sublist (bounds.flatMap fun b => replicate (splits.count b.split) b.split) := by
      clear B
      induction bounds with
      | nil => exact .refl _
      | cons b bounds ih =>
        rw [forall_mem_cons] at counts
        exact ((replicate_sublist_replicate _).mpr counts.1).append (ih counts.2)
    exact (this fun b h => (B.counts b h).1).exists_perm_append.imp fun _ => B.perm.trans
  have T := M.tree.perm (.refl _) perm
  have count : keys.length = 1 + (certainLeaves bounds + total others (·.2 - 1)) := by
    simpa [total_perm perm, certain, certainLeaves, total_flatMap, Bounds.split] using M.length
  cases others with
  | cons s others => have := (T.proper s (by simp)).2.1; rw [total_cons] at count; omega
  | nil =>
    refine .inr ⟨by simp at count; omega, ?_⟩
    rw [append_nil] at T
    have erased (inner : List Nat) : ∀ nodes : List Nat, (leaves.map (·.2) ++ inner).Perm nodes →
        (leaves.map (·.2)).Perm (inner.foldl .erase nodes) := by
      induction inner with
      | nil => simp
      | cons p inner ih => exact fun nodes h => ih _ (by simpa using (perm_middle.symm.trans h).erase p)
    unfold beats
    extract_lets periods
    have same : (leaves.map (·.2)).Perm periods :=
      (erased _ _ T.balance).trans ((reverse_perm _).trans (mergeSort_perm ..)).symm
    have lengths : keys.length = periods.length := by simp [← same.length_eq, ← M.keys.length_eq]
    obtain ⟨none, empty, -, value⟩ := Measure.rearrange (m := g.measure) (leaves := leaves) (keys := []) (periods := [])
      (by simpa using M.keys) (by simpa using same) (by simpa) (pairwise_reverse.mpr (mergeSort_rising _))
      (by simp) lengths
    rw [map_eq_nil_iff.mp empty.eq_nil, append_nil] at value
    exact decide_eq_true ⟨lengths, Nat.le_trans value M.value⟩

end Bounded
end Certiopt.Periodic.Splits
