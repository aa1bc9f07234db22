import Certiopt.Search.Widths
/-! # The members of a bit set, word by word -/
namespace Certiopt.Search.Bits
variable {S : Type} [Bits S] {s : S} {v : Nat}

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
private def pushAll (offset : Nat) (list : Array Nat) (x : UInt64) : Array Nat :=
  if _h : isEmpty x then list else pushAll offset (list.push (offset + first x)) (erase x (first x))
termination_by (List.range (64 * words UInt64)).countP (Has x ·)
decreasing_by exact erase_first_lt _h

private theorem mem_pushAll {offset : Nat} {list : Array Nat} {x : UInt64} :
    v ∈ pushAll offset list x ↔ v ∈ list ∨ offset ≤ v ∧ Has x (v - offset) := by
  fun_induction pushAll offset list x with
  | case1 _ _ none => simp [isEmpty_iff.mp none]
  | case2 _ x some ih =>
    have := first_mem some
    rw [ih, Array.mem_push, has_erase]
    by_cases h : v = offset + first x
    · simp [h, this]
    · grind

@[specialize] private def pushWords (s : S) : (count : Nat) → Array Nat → Array Nat
  | 0, list => list
  | k + 1, list => pushWords s k (pushAll (64 * (words S - (k + 1))) list (word s (words S - (k + 1))))

/-- In ascending order. -/
@[inline] def members (s : S) : Array Nat := pushWords s (words S) (.emptyWithCapacity (size s))

theorem mem_members : v ∈ members s ↔ Has s v := by
  have all (k : Nat) (le : k ≤ words S) (list : Array Nat) :
      v ∈ pushWords s k list ↔ v ∈ list ∨ 64 * (words S - k) ≤ v ∧ Has s v := by
    induction k generalizing list with
    | zero => have := lt_of_has (s := s) (v := v); grind [pushWords]
    | succ k ih =>
      rw [pushWords, ih (by omega), mem_pushAll, show words S - k = words S - (k + 1) + 1 by omega]
      have inside : words S - (k + 1) < words S := by omega
      generalize words S - (k + 1) = j at inside
      have small : Has (word s j) (v - 64 * j) → v - 64 * j < 64 := lt_of_has
      have same : v - 64 * j < 64 → (Has (word s j) (v - 64 * j) ↔ Has s (64 * j + (v - 64 * j))) := has_word inside
      by_cases h : 64 * j ≤ v
      · rw [Nat.add_sub_cancel' h] at same; grind
      · grind
  simp [members, all]

end Certiopt.Search.Bits
