import Certiopt.Base.Checked
/-!
# Kinds of items, and their splits into sets

Bin packing and colouring both split items into few *sets*: bins, or colour classes. Items that are alike form a
*kind*, so a set is a list of kinds, with one entry for each item. It holds no more than the capacity, and no two items
whose kinds conflict.
-/
namespace Certiopt.Branching

/-- The sum of a number for each item. -/
def weigh (f : Nat → Nat) (items : List Nat) : Nat := (items.map f).sum

section
variable {f g : Nat → Nat} {l m : List Nat}

@[simp, grind =] theorem weigh_nil : weigh f [] = 0 := rfl

@[simp, grind =] theorem weigh_cons {k : Nat} : weigh f (k :: l) = f k + weigh f l := by simp [weigh]

@[simp, grind =] theorem weigh_append : weigh f (l ++ m) = weigh f l + weigh f m := by simp [weigh]

@[simp] theorem weigh_replicate {n k : Nat} : weigh f (List.replicate n k) = n * f k := by simp [weigh]

theorem weigh_perm (h : l.Perm m) : weigh f l = weigh f m := (h.map f).sum_nat

theorem weigh_sublist (h : l.Sublist m) : weigh f l ≤ weigh f m := by induction h <;> grind

theorem weigh_congr (h : ∀ k ∈ l, f k = g k) : weigh f l = weigh g l := by induction l <;> grind

theorem weigh_add : weigh (fun k => f k + g k) l = weigh f l + weigh g l := by induction l <;> grind

@[simp] theorem weigh_zero : weigh (fun _ => 0) l = 0 := by induction l <;> grind

theorem weigh_single {k c : Nat} : weigh (fun j => if k = j then c else 0) l = l.count k * c := by
  induction l <;> grind

/-- A sum over items is a sum over their kinds. -/
theorem weigh_by_kind {n : Nat} (h : ∀ k ∈ l, k < n) : weigh f l = weigh (fun k => l.count k * f k) (List.range n) := by
  induction l with
  | nil => simp
  | cons k l ih =>
    have split : ∀ j ∈ List.range n, (k :: l).count j * f j = (if k = j then f k else 0) + l.count j * f j := by grind
    rw [weigh_congr split, weigh_add, weigh_single, ← ih (by grind)]
    simp [List.count_range, h k]

end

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
  fits : weigh K.size set ≤ K.capacity

theorem IsSet.perm (h : K.IsSet set) (same : set.Perm other) : K.IsSet other :=
  ⟨same.pairwise h.compatible And.symm, weigh_perm same ▸ h.fits⟩

theorem IsSet.sublist (h : K.IsSet set) (part : other.Sublist set) : K.IsSet other :=
  ⟨h.compatible.sublist part, Nat.le_trans (weigh_sublist part) h.fits⟩

structure IsSplit (K : Kinds) (sets : List (List Nat)) : Prop where
  few : sets.length ≤ K.sets
  valid : ∀ set ∈ sets, K.IsSet set
  exact : ∀ k, sets.flatten.count k = K.demand k
  /-- So a kind that is added later starts without conflicts. -/
  inRange : ∀ a, ∀ b ∈ K.conflicts a, b < K.count

def Splittable (K : Kinds) : Prop := ∃ sets, K.IsSplit sets

/-- The sum of a number for each item, over all items. -/
@[inline] def total (K : Kinds) (f : Nat → Nat) : Nat := weigh (fun k => K.demand k * f k) (List.range K.count)

/-- The room that all sets together leave empty, and so the most that one of them can. -/
def waste (K : Kinds) : Int := (K.sets * K.capacity : Nat) - K.total K.size

/-- What every set of a split is like. -/
structure IsCandidate (K : Kinds) (set : List Nat) : Prop extends K.IsSet set where
  available : ∀ k, set.count k ≤ K.demand k
  full : K.capacity ≤ weigh K.size set + K.waste

namespace IsSplit

theorem lt_count (h : K.IsSplit sets) {k : Nat} (mem : k ∈ sets.flatten) : k < K.count :=
  Kinds.lt_count (h.exact k ▸ List.count_pos_iff.mpr mem)

theorem weigh_eq (h : K.IsSplit sets) (f : Nat → Nat) : weigh f sets.flatten = K.total f := by
  simp only [weigh_by_kind fun _ => h.lt_count, h.exact, total]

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
  have others : weigh K.size rest.flatten ≤ rest.length * K.capacity := by
    have fits : ∀ set ∈ rest, weigh K.size set ≤ K.capacity := fun set mem => (h.valid set (by simp [mem])).fits
    clear h
    induction rest with
    | nil => simp
    | cons set rest ih =>
      have := fits set (by simp); have := ih (by grind)
      simp only [List.flatten_cons, weigh_append, List.length_cons, Nat.succ_mul]
      omega
  have := Nat.mul_le_mul_right K.capacity h.few
  have := h.weigh_eq K.size
  simp only [waste, List.flatten_cons, weigh_append, List.length_cons, Nat.succ_mul] at *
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
