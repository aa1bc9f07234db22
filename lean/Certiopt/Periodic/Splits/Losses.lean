import Certiopt.Periodic.Tree
/-!
# What the children of splits lose

Under some prices, each leaf and each split of a tree loses a part of the slack. A child of a split is a leaf with an
item of its own, or it is split again, and then it and the nodes below it lose at least `inner` of its period. So `n`
nodes of one period lose at least the `n` smallest entries among the losses of the items there and any number of copies
of `inner`.

That sum is used in its dual form. For any level up to `inner`, the nodes lose `n` times the level, less what all items
together fall short of it. So the proof need not know that the losses are sorted.
-/
namespace Certiopt.Periodic.Splits
open List

/-- Both tables are by period. -/
structure Losses where
  /-- What each item that can have the period loses there, in rising order. -/
  items : Array (List Nat)
  inner : Array Nat

namespace Losses
variable (L : Losses)

/-- The least that is lost at and below `count` nodes of a period. -/
def least (period count : Nat) : Nat :=
  let items := L.items.getD period []
  let inner := L.inner.getD period 0
  let level := min inner (items.getD (count - 1) inner)
  count * level - total items (level - ·)

/-- These leaves, each a period and a loss, lose no less than the tables say. -/
def Describes (leaves : List (Nat × Nat)) : Prop :=
  ∀ p, ∀ level ≤ L.inner.getD p 0,
    total leaves (fun leaf => if leaf.1 = p then level - leaf.2 else 0) ≤ total (L.items.getD p []) (level - ·)

variable {L} {leaves : List (Nat × Nat)}

private theorem Describes.take {n p : Nat} {periods : List Nat} (D : L.Describes leaves)
    (perm : (leaves.map (·.1)).Perm (replicate n p ++ periods)) :
    ∃ rest, rest.map (·.1) = periods ∧ L.Describes rest ∧ L.least p n + total rest (·.2) ≤ total leaves (·.2) := by
  obtain ⟨_, same, images⟩ := exists_perm_map perm
  obtain ⟨group, rest, rfl, siblings, rfl⟩ := map_eq_append_iff.mp images
  rw [eq_replicate_iff, length_map, forall_mem_map] at siblings
  simp only [Describes, total_perm same, total_append] at D ⊢
  refine ⟨rest, rfl, fun p level low => Nat.le_trans (Nat.le_add_left ..) (D p level low), ?_⟩
  unfold least
  extract_lets items inner level
  have short := D p level (Nat.min_le_left ..)
  have : total group (fun _ => level) ≤ total group fun leaf => (if leaf.1 = p then level - leaf.2 else 0) + leaf.2 :=
    total_le_total fun leaf h => by rw [if_pos (siblings.2 leaf h)]; omega
  rw [total_const, total_add, siblings.1] at this
  simp only [items]
  lia

/-- What a tree with `count` splits `(q, k)` loses. In the induction, the deepest split becomes a leaf. -/
theorem Describes.least_le {splits : List Split} {detour : Split → Nat} {q k count : Nat} (D : L.Describes leaves)
    (T : Tree (leaves.map (·.1)) splits) (inner : ∀ s ∈ splits, L.inner.getD s.1 0 ≤ detour s + L.least (s.2 * s.1) s.2)
    (many : count ≤ splits.count (q, k)) :
    count * detour (q, k) + L.least (k * q) (count * k) ≤ total leaves (·.2) + total splits detour := by
  induction size : splits.length using Nat.strongRecOn generalizing splits leaves with | _ n ih =>
  by_cases further : ∃ s ∈ splits, s.1 = k * q
  · obtain ⟨s, member, below⟩ := further
    obtain ⟨r, j, _, more, alike, same, smaller, longest, -⟩ := T.deepest (ne_nil_of_mem member)
    obtain ⟨rest, rfl, others, lost⟩ := D.take same
    have other : (r, j) ≠ (q, k) := by
      rintro ⟨⟩
      have := T.deeper member
      have := longest s member
      omega
    have enough := inner _ (alike.mem_iff.mpr mem_cons_self)
    have := ih more.length (by simp [← size, alike.length_eq])
      (leaves := (r, L.inner.getD r 0) :: rest) (splits := more)
      (fun p level low => by have := others p level low; rw [total_cons]; split <;> grind) smaller
      (fun s h => inner s (alike.mem_iff.mpr (mem_cons_of_mem _ h)))
      (by rwa [alike.count_eq, count_cons_of_ne other] at many) rfl
    simp only [total_perm alike, total_cons] at this enough ⊢
    omega
  · obtain ⟨_, same⟩ := exists_perm_replicate
      (Nat.le_trans (Nat.mul_le_mul_right k many) (T.children_le fun s h last => further ⟨s, h, last⟩))
    obtain ⟨_, -, -, lost⟩ := D.take same
    have := Nat.le_trans (Nat.mul_le_mul_right _ many) (count_mul_le_total splits (q, k) detour)
    omega

end Losses
end Certiopt.Periodic.Splits
