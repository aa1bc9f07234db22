import Certiopt.Base.Checked
import Certiopt.Base.Total
/-!
# Kinds of items, and their splits into sets

Bin packing and colouring both split items into few *sets*: bins, or colour classes. Items that are alike form a
*kind*, so a set is a list of kinds, with one entry for each item. It holds no more than the capacity, and no two items
whose kinds conflict.
-/
namespace Certiopt.Branching

structure Kind where
  size : Nat
  /-- Its number of items. -/
  demand : Nat
  /-- A kind that lists itself has at most one item in a set. -/
  conflicts : List Nat

structure Kinds where
  kinds : Array Kind
  capacity : Nat
  /-- The most sets that may be used. -/
  sets : Nat

namespace Kinds
variable {K : Kinds} {set other : List Nat} {sets : List (List Nat)}

abbrev count (K : Kinds) : Nat := K.kinds.size

def size (K : Kinds) (k : Nat) : Nat := if h : k < K.count then K.kinds[k].size else 0

def demand (K : Kinds) (k : Nat) : Nat := if h : k < K.count then K.kinds[k].demand else 0

def conflicts (K : Kinds) (k : Nat) : List Nat := if h : k < K.count then K.kinds[k].conflicts else []

theorem lt_count {k : Nat} (h : 0 < K.demand k) : k < K.count := by grind [demand]

def Compatible (K : Kinds) (a b : Nat) : Prop := b ∉ K.conflicts a ∧ a ∉ K.conflicts b

structure IsSet (K : Kinds) (set : List Nat) : Prop where
  compatible : set.Pairwise K.Compatible
  fits : total set K.size ≤ K.capacity

theorem IsSet.perm (h : K.IsSet set) (same : set.Perm other) : K.IsSet other :=
  ⟨same.pairwise h.compatible And.symm, total_perm same ▸ h.fits⟩

theorem IsSet.sublist (h : K.IsSet set) (part : other.Sublist set) : K.IsSet other :=
  ⟨h.compatible.sublist part, Nat.le_trans (total_sublist part _) h.fits⟩

structure IsSplit (K : Kinds) (sets : List (List Nat)) : Prop where
  few : sets.length ≤ K.sets
  valid : ∀ set ∈ sets, K.IsSet set
  exact : ∀ k, sets.flatten.count k = K.demand k
  /-- So a kind that is added later starts without conflicts. -/
  inRange : ∀ a, ∀ b ∈ K.conflicts a, b < K.count

def Splittable (K : Kinds) : Prop := ∃ sets, K.IsSplit sets

/-- The sum of a number for each item, over all items. -/
@[inline] def overItems (K : Kinds) (f : Nat → Nat) : Nat := total (List.range K.count) fun k => K.demand k * f k

/-- The room that all sets together leave empty, and so the most that one of them can. -/
def waste (K : Kinds) : Int := (K.sets * K.capacity : Nat) - K.overItems K.size

/-- What every set of a split is like. -/
structure IsCandidate (K : Kinds) (set : List Nat) : Prop extends K.IsSet set where
  available : ∀ k, set.count k ≤ K.demand k
  full : K.capacity ≤ total set K.size + K.waste

namespace IsSplit

theorem lt_count (h : K.IsSplit sets) {k : Nat} (mem : k ∈ sets.flatten) : k < K.count :=
  Kinds.lt_count (h.exact k ▸ List.count_pos_iff.mpr mem)

theorem total_eq (h : K.IsSplit sets) (f : Nat → Nat) : total sets.flatten f = K.overItems f := by
  simp only [total_by_count fun _ => h.lt_count, h.exact, overItems]

/-- Any set of a split may come first, with its items in any order. -/
theorem front (h : K.IsSplit sets) (mem : set ∈ sets) (same : set.Perm other) : ∃ rest, K.IsSplit (other :: rest) := by
  obtain ⟨before, after, rfl⟩ := List.append_of_mem mem
  refine ⟨before ++ after, by have := h.few; grind, ?_, fun k => ?_, h.inRange⟩
  · have := h.valid
    have := (h.valid set mem).perm same
    grind
  · have := h.exact k
    have := same.count_eq k
    grind

theorem isCandidate (h : K.IsSplit sets) (mem : set ∈ sets) : K.IsCandidate set := by
  obtain ⟨rest, h⟩ := h.front mem .rfl
  refine ⟨h.valid set (by simp), fun k => by have := h.exact k; grind, ?_⟩
  have others : total rest.flatten K.size ≤ rest.length * K.capacity := by
    have fits : ∀ set ∈ rest, total set K.size ≤ K.capacity := fun set mem => (h.valid set (by simp [mem])).fits
    clear h
    induction rest with
    | nil => simp
    | cons set rest ih =>
      have := fits set (by simp); have := ih (by grind)
      simp only [List.flatten_cons, total_append, List.length_cons, Nat.succ_mul]
      omega
  have := Nat.mul_le_mul_right K.capacity h.few
  have := h.total_eq K.size
  simp only [waste, List.flatten_cons, total_append, List.length_cons, Nat.succ_mul] at *
  omega

end IsSplit

private theorem exists_sublist (set : List Nat) (demand : Nat → Nat) :
    ∃ part : List Nat, part.Sublist set ∧ ∀ k, part.count k = min (set.count k) (demand k) := by
  induction set with
  | nil => simp
  | cons a set ih =>
    obtain ⟨part, sub, counts⟩ := ih
    by_cases set.count a < demand a
    · exact ⟨a :: part, sub.cons_cons a, by grind⟩
    · exact ⟨part, sub.cons a, by grind⟩

private theorem exists_exact (demand : Nat → Nat) (valid : ∀ set ∈ sets, K.IsSet set) :
    ∃ parts : List (List Nat), parts.length = sets.length ∧ (∀ set ∈ parts, K.IsSet set) ∧
      ∀ k, parts.flatten.count k = min (sets.flatten.count k) (demand k) := by
  induction sets with
  | nil => exact ⟨[], by simp⟩
  | cons set sets ih =>
    obtain ⟨parts, length, each, counts⟩ := ih (by grind)
    obtain ⟨part, sub, own⟩ := exists_sublist set fun k => demand k - sets.flatten.count k
    have := (valid set (by simp)).sublist sub
    exact ⟨part :: parts, by simpa, by grind, fun k => by simp only [List.flatten_cons, List.count_append]; grind⟩

/-- Sets that hold more items than are demanded give a split, once the surplus is dropped. -/
theorem Splittable.of_cover (few : sets.length ≤ K.sets) (valid : ∀ set ∈ sets, K.IsSet set)
    (covers : ∀ k, K.demand k ≤ sets.flatten.count k) (inRange : ∀ a, ∀ b ∈ K.conflicts a, b < K.count) :
    K.Splittable := by
  obtain ⟨parts, length, each, counts⟩ := exists_exact K.demand valid
  exact ⟨parts, by omega, each, fun k => by have := covers k; have := counts k; omega, inRange⟩

end Kinds
end Certiopt.Branching
