/-!
# Sets of vertices as bits

The searches are written once, for any type of bit sets, and are compiled for each width in `Words.lean`.
-/
namespace Certiopt.Search

/-- Sets of numbers below `64 * words`. The operations that have no law only guide a search. -/
class Bits (S : Type) where
  words : Nat
  Has : S → Nat → Prop
  empty : S
  /-- The set of `v` alone, as a piece of a larger set in which `skipped` words come before it. -/
  single (skipped v : Nat) : S
  inter : S → S → S
  union : S → S → S
  diff : S → S → S
  /-- The bitwise or of the words. -/
  merged : S → UInt64
  /-- The least member. -/
  first : S → Nat
  /-- Zero unless there are several members. -/
  surplus : S → UInt64
  count : S → UInt64
  digest : UInt64 → S → UInt64
  lt_of_has {s v} : Has s v → v < 64 * words
  has_empty {v} : ¬ Has empty v
  has_single {skipped v u} : Has (single skipped v) u ↔ u < 64 * words ∧ 64 * skipped + u = v
  has_inter {s t v} : Has (inter s t) v ↔ Has s v ∧ Has t v
  has_union {s t v} : Has (union s t) v ↔ Has s v ∨ Has t v
  has_diff {s t v} : Has (diff s t) v ↔ Has s v ∧ ¬ Has t v
  merged_eq_zero {s} : merged s = 0 ↔ ∀ v, ¬ Has s v
  has_first {s} : merged s ≠ 0 → Has s (first s)

attribute [simp, grind =] Bits.has_inter Bits.has_union Bits.has_diff
attribute [simp, grind .] Bits.has_empty

/-- The fuel of loops that end long before it runs out. One that did run out would give up, or give a weaker bound. -/
@[inline] def ample : Nat := 4000000000

namespace Bits
variable {S : Type} [Bits S] {s t : S} {u v : Nat}

@[inline] def isEmpty (s : S) : Bool := merged s == 0

@[inline] def insert (s : S) (v : Nat) : S := union s (single 0 v)

@[inline] def erase (s : S) (v : Nat) : S := diff s (single 0 v)

@[inline] def size (s : S) : Nat := (count s).toUInt32.toNat

theorem isEmpty_iff : isEmpty s = true ↔ ∀ v, ¬ Has s v := by simp [isEmpty, merged_eq_zero]

theorem first_mem (h : ¬ isEmpty s = true) : Has s (first s) := has_first (by simpa [isEmpty] using h)

@[simp, grind =] theorem has_insert : Has (insert s v) u ↔ Has s u ∨ (u = v ∧ u < 64 * words S) := by
  simp [insert, has_single, and_comm]

@[simp, grind =] theorem has_erase : Has (erase s v) u ↔ Has s u ∧ u ≠ v := by
  have := lt_of_has (s := s) (v := u)
  simp [erase, has_single]; grind

open Classical in
private theorem erase_first_lt (h : ¬ isEmpty s = true) :
    (List.range (64 * words S)).countP (Has (erase s (first s)) ·) < (List.range (64 * words S)).countP (Has s ·) := by
  have has := first_mem h
  obtain ⟨before, after, split⟩ := List.append_of_mem (List.mem_range.mpr (lt_of_has has))
  have le (list : List Nat) : list.countP (Has (erase s (first s)) ·) ≤ list.countP (Has s ·) :=
    List.countP_mono_left (by simp +contextual)
  rw [split, List.countP_append, List.countP_append, List.countP_cons_of_neg (by simp),
    List.countP_cons_of_pos (by simpa)]
  exact Nat.add_lt_add_of_le_of_lt (le _) (Nat.lt_succ_of_le (le _))

open Classical in
@[specialize] private def pushAll (list : Array Nat) (s : S) : Array Nat :=
  if _h : isEmpty s then list else pushAll (list.push (first s)) (erase s (first s))
termination_by (List.range (64 * words S)).countP (Has s ·)
decreasing_by exact erase_first_lt _h

@[inline] def members (s : S) : Array Nat := pushAll (.emptyWithCapacity (size s)) s

theorem mem_members : v ∈ members s ↔ Has s v := by
  have (list : Array Nat) : v ∈ pushAll list s ↔ v ∈ list ∨ Has s v := by
    fun_induction pushAll list s with
    | case1 _ _ none => simp [isEmpty_iff.mp none]
    | case2 _ _ some ih => have := first_mem some; grind
  simp [members, this]

/-- The set of `f v` for the `v` of `list`, as far as they fit. -/
@[inline] def image (f : Nat → Nat) (list : Array Nat) : S := list.foldl (fun s v => insert s (f v)) empty

theorem has_image {f : Nat → Nat} {list : Array Nat} :
    Has (image f list : S) u ↔ u < 64 * words S ∧ ∃ v ∈ list, f v = u := by
  have (list : List Nat) (s : S) : Has (list.foldl (fun s v => insert s (f v)) s) u ↔
      Has s u ∨ u < 64 * words S ∧ ∃ v ∈ list, f v = u := by
    induction list generalizing s <;> grind
  simp [image, ← Array.foldl_toList, this]

end Bits
end Certiopt.Search
