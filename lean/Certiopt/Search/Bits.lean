import Certiopt.Search.Word
/-!
# Sets of vertices as bits

The searches are written once, for any type of bit sets, and are compiled for each width in `Widths.lean`.

Their loops mark the graph as borrowed (`@&`). Otherwise the compiler tries to reuse the memory of a row, which is
shared, in place of that of the loop's own sets, and each step allocates.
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
  word : S → Nat → UInt64
  /-- Zero if and only if the set is empty. -/
  merged : S → UInt64
  /-- The first word that is not zero. -/
  leading : S → UInt64
  /-- The number of bits before that word. -/
  offset : S → Nat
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
  has_word {s k i} : k < words → i < 64 → ((word s k).toBitVec.getLsbD i ↔ Has s (64 * k + i))
  merged_eq_zero {s} : merged s = 0 ↔ ∀ v, ¬ Has s v
  leading_spec {s} : merged s ≠ 0 → leading s ≠ 0 ∧ ∀ i, (leading s).toBitVec.getLsbD i → Has s (offset s + i)

attribute [simp, grind =] Bits.has_inter Bits.has_union Bits.has_diff
attribute [simp, grind .] Bits.has_empty

/-- The fuel of loops that end long before it runs out. One that did run out would give up, or give a weaker bound. -/
@[inline] def ample : Nat := 4000000000

namespace Bits
variable {S : Type} [Bits S] {s t : S} {u v : Nat}

@[inline] def isEmpty (s : S) : Bool := merged s == 0

/-- The least member. -/
@[inline] def first (s : S) : Nat := offset s + trailingZeros (leading s)

@[inline] def insert (s : S) (v : Nat) : S := union s (single 0 v)

@[inline] def erase (s : S) (v : Nat) : S := diff s (single 0 v)

@[inline] def size (s : S) : Nat := (count s).toUInt32.toNat

theorem isEmpty_iff : isEmpty s = true ↔ ∀ v, ¬ Has s v := by simp [isEmpty, merged_eq_zero]

theorem first_mem (h : ¬ isEmpty s = true) : Has s (first s) :=
  have ⟨nonzero, has⟩ := leading_spec (s := s) (by simpa [isEmpty] using h)
  has _ (getLsbD_trailingZeros nonzero)

@[simp, grind =] theorem has_insert : Has (insert s v) u ↔ Has s u ∨ (u = v ∧ u < 64 * words S) := by
  simp [insert, has_single, and_comm]

@[simp, grind =] theorem has_erase : Has (erase s v) u ↔ Has s u ∧ u ≠ v := by
  have := lt_of_has (s := s) (v := u)
  simp [erase, has_single]; grind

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
